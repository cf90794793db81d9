//! The address of a draw: its way through the binds of a model. Two draws of one run never share one.

use rustc_hash::FxHashMap;

/// An even number is the part before a bind, and the next odd one the part after it.
pub(super) type Address = u32;

pub(super) const WHOLE: Address = 1;

#[derive(Default)]
pub(super) struct Addresses {
    early_parts: FxHashMap<Address, Address>,
    /// The address of each bind, in the order of their parts.
    binds: Vec<Address>,
}

impl Addresses {
    /// The address of the part before the bind at that address.
    pub fn early_part(&mut self, bind: Address) -> Address {
        *self.early_parts.entry(bind).or_insert_with(|| {
            self.binds.push(bind);
            2 * self.binds.len() as Address
        })
    }

    /// As a user counts: `[2, 5]` is the fifth step of the model that is the second step of the whole.
    pub fn steps(&self, mut address: Address) -> Vec<i64> {
        let mut steps = vec![1];
        while let Some(&bind) = self.binds.get((address as usize / 2).wrapping_sub(1)) {
            match steps.last_mut() {
                Some(step) if address % 2 == 1 => *step += 1,
                _ => steps.push(1),
            }
            address = bind;
        }
        steps.reverse();
        if steps.len() > 1 && steps.last() == Some(&1) {
            steps.pop();
        }
        steps
    }
}
