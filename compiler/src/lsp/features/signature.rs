//! Signature help: the type of the function whose arguments are being typed, and which comes next.

use curryc_frontend::index::{Call, Target};
use curryc_frontend::types::{self, Scheme};
use curryc_syntax::prefix_form;
use lsp_types::{
    ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams, SignatureInformation,
};

use super::Context;
use crate::lsp::protocol::client::{Client, documentation};
use crate::lsp::protocol::{Answer, utf16_length};
use crate::lsp::workspace::{Analysis, File};

pub fn help(context: &mut Context, params: SignatureHelpParams) -> Answer<Option<SignatureHelp>> {
    let (analysis, offset) = context.workspace.at(&params.text_document_position_params)?;
    let mut calls = analysis.unit.index.calls.iter().rev();
    Ok(calls.find_map(|call| {
        describe(&analysis, call, argument_at(analysis.file(), call, offset)?, context.client)
    }))
}

/// The position of the argument that the cursor is in or before, if it is in that call.
fn argument_at(file: &File, call: &Call, cursor: u32) -> Option<usize> {
    let end = call.arguments.last().unwrap_or(&call.function).end;
    if cursor <= call.function.end {
        return None;
    } else if cursor <= end {
        return Some(call.arguments.iter().take_while(|it| it.end < cursor).count());
    }
    let gap = file.text().get(end as usize..cursor as usize).filter(|gap| gap.trim().is_empty())?;
    let indentation = file.before(call.function.start).chars().take_while(|c| c.is_whitespace());
    if gap.contains('\n') && file.before(cursor).len() <= indentation.count() {
        return None;
    }
    // The parser has closed the brackets that the text has not.
    let last = call.arguments.last().map_or("", |&last| file.slice(last));
    let is_open = last.starts_with(['(', '['])
        && last.matches(['(', '[']).count() > last.matches([')', ']']).count();
    Some(call.arguments.len() - usize::from(is_open))
}

fn describe(
    analysis: &Analysis,
    call: &Call,
    active: usize,
    client: Client,
) -> Option<SignatureHelp> {
    let mention = analysis.unit.index.at(call.function.start)?;
    let (scheme, doc): (Scheme, _) = match mention.target {
        Target::Value(name) => {
            (analysis.scheme(name)?.clone(), &analysis.environment.value(name)?.doc)
        }
        Target::Local(local) => {
            let local = &analysis.unit.index.locals[local];
            (analysis.local(local)?.0, &local.doc)
        }
        _ => return None,
    };
    let (types, result) = scheme.ty.parameters_and_result();
    types.get(active)?;
    let mut label =
        format!("{} :: {}", prefix_form(&mention.name), types::Context(&scheme.context));
    let mut parameters = Vec::new();
    for ty in types {
        let text = if ty.as_function().is_some() { format!("({ty})") } else { ty.to_string() };
        let start = utf16_length(&label);
        label += &format!("{text} -> ");
        let label = match client.parameter_offsets {
            true => ParameterLabel::LabelOffsets([start, start + utf16_length(&text)]),
            false => ParameterLabel::Simple(text),
        };
        parameters.push(ParameterInformation { label, documentation: None });
    }
    let signature = SignatureInformation {
        label: format!("{label}{result}"),
        documentation: documentation(doc, client.markdown_in_signatures),
        parameters: Some(parameters),
        active_parameter: None,
    };
    let active_parameter = Some(active as u32);
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}
