//! Reads an image into what the machine knows of a program. Its memory is never given back.

use std::sync::OnceLock;

use curry_abi::{image, varint};

use super::evaluate::{Function, Image};
use crate::Machine;
use crate::eval::{
    Constant, Constructor, Demand, Entry, Goal, GoalKind, Info, Kept, Pattern, Program, Slot, Slots,
};
use crate::memory::Value;

pub(super) fn program(mut bytes: &'static [u8]) -> Option<&'static Program> {
    let count = varint::read(&mut bytes)?;
    let text = |_| str::from_utf8(varint::read_bytes(&mut bytes)?).ok();
    let texts = (0..count).map(text).collect::<Option<Vec<_>>>()?.leak();
    let image = Image { texts, demands: &[], functions: &[], constants: Vec::new(), code: &[] };
    let (mut reader, loaded) = (Reader { bytes, image }, leak(OnceLock::new()));

    let (places, constructors) = (reader.text()?, reader.list(Reader::constructor)?);
    reader.image.demands = reader.list(Reader::demand)?;
    let mut numbers = 0..;
    reader.image.functions = reader.list(|reader| reader.function(loaded, numbers.next()?))?;
    for _ in 0..reader.word()? {
        let term = reader.constant()?;
        reader.image.constants.push(leak(Kept { term, slot: Slot::new() }));
    }
    let goals = reader.list(Reader::goal)?;
    reader.image.code = std::iter::from_fn(|| reader.word()).collect::<Vec<_>>().leak();
    loaded.get_or_init(|| reader.image);
    Some(leak(Program { constructors, goals, places, slots: Slots::new() }))
}

struct Reader {
    bytes: &'static [u8],
    /// What has been read so far.
    image: Image,
}

impl Reader {
    fn word(&mut self) -> Option<u64> {
        varint::read(&mut self.bytes)
    }

    fn number<N: TryFrom<u64>>(&mut self) -> Option<N> {
        self.word()?.try_into().ok()
    }

    fn text(&mut self) -> Option<&'static str> {
        self.image.texts.get(self.number::<usize>()?).copied()
    }

    fn info(&mut self) -> Option<&'static Info> {
        Some(&self.image.functions.get(self.number::<usize>()?)?.info)
    }

    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Option<T>) -> Option<&'static [T]> {
        Some((0..self.word()?).map(|_| element(self)).collect::<Option<Vec<_>>>()?.leak())
    }

    fn constructor(&mut self) -> Option<(u32, Constructor)> {
        let (id, name) = (self.number()?, self.text()?);
        let plain = Constructor::new(name, self.number()?, self.number()?, self.number()?);
        let infix = self.number::<u8>()?.checked_sub(1);
        Some((id, Constructor { infix, labels: self.list(Self::text)?, ..plain }))
    }

    fn demand(&mut self) -> Option<Demand> {
        let pattern = |this: &mut Self| match this.word()? {
            0 => this.constant().map(Pattern::Literal),
            _ => Some(Pattern::Data(this.number()?, this.number()?)),
        };
        Some(match image::Demand::of(self.word()?) {
            image::Demand::Head => Demand::Head,
            image::Demand::Wait => Demand::Wait(self.text()?),
            image::Demand::Narrow => Demand::Narrow(self.list(pattern)?),
        })
    }

    fn function(&mut self, loaded: &'static OnceLock<Image>, number: usize) -> Option<Function> {
        let (name, arity, locals) = (self.text()?, self.number()?, self.number()?);
        let (polls, start) = (self.word()? != 0, self.number()?);
        let demands = self.image.demands;
        let demand = self.number::<usize>()?.checked_sub(1).and_then(|it| demands.get(it));
        let enter = move |m: &mut Machine, arguments: &[Value]| {
            let image = loaded.get().expect("no code runs before it is loaded");
            image.run(m, number, &arguments[..arity])
        };
        let mut info = Info::new(name, Entry::Many(arity, leak(enter)));
        if let Some(demand) = demand {
            info = info.after(demand);
        }
        if self.word()? != 0 {
            info = info.weighing();
        }
        let selection: Vec<u32> =
            (0..self.word()?).map(|_| self.number()).collect::<Option<_>>()?;
        if let [constructor, field] = selection[..] {
            info = info.selects(constructor, field);
        }
        Some(Function { info, locals, polls, start, demand: demand.unwrap_or(&Demand::Head) })
    }

    fn constant(&mut self) -> Option<Constant> {
        use image::Constant as Sort;
        Some(match Sort::of(self.word()?) {
            Sort::Int => Constant::Int(self.word()? as i64),
            Sort::Big => Constant::Big(self.text()?),
            Sort::Float => Constant::Float(f64::from_bits(self.word()?)),
            Sort::Char => Constant::Char(self.number()?),
            Sort::Text => Constant::Text(self.text()?),
            Sort::Data => Constant::Data(self.number()?, self.list(Self::constant)?),
            Sort::List => Constant::List(self.word().and_then(|_| self.list(Self::constant))?),
            Sort::Closure => Constant::Closure(self.info()?, self.list(Self::constant)?),
            Sort::Thunk => Constant::Thunk(self.info()?),
            Sort::Expendable => Constant::Expendable(self.info()?),
            Sort::Shared => {
                let number: usize = self.number()?;
                Constant::Shared(self.image.constants.get(number)?)
            }
        })
    }

    fn goal(&mut self) -> Option<Goal> {
        let (text, sources) = (self.text()?, self.text()?);
        let kind = if self.word()? == 0 { GoalKind::Lines } else { GoalKind::Action };
        Some(Goal { text, sources, kind, function: self.info()? })
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
