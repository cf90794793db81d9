//! The same rules in Rust, to compare with.

use policy::facts::{Action, DOCUMENTS, Facts, Principal, Request, Resource, Role, USERS};

pub fn is_allowed(facts: &Facts, request: Request) -> bool {
    let needed = match request.action {
        Action::Read => Role::Viewer,
        Action::Write => Role::Editor,
        Action::Delete => Role::Owner,
    };
    let Request { user, resource, .. } = request;
    let mut around = std::iter::successors(Some(resource), |it| facts.folders.get(it).copied());
    let mut groups = std::iter::once(user).flat_map(|it| facts.groups.get(&it)).flatten();
    around.any(|on| facts.grants.get(&(user, on)).is_some_and(|&role| role >= needed))
        || groups.any(|&group| is_allowed(facts, Request { user: group, ..request }))
}

/// Requests that are spread over the sample's users and documents.
pub fn requests(count: u32) -> impl Iterator<Item = Request> + Clone {
    (0..count).map(|n| Request {
        user: Principal(USERS.start + n * 7919 % USERS.len() as u32),
        action: [Action::Read, Action::Write, Action::Delete][n as usize % 3],
        resource: Resource(DOCUMENTS.start + n * 6007 % DOCUMENTS.len() as u32),
    })
}
