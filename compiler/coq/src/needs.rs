//! What a definition asks of its effect, and whether call-time choice changes it.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Needs: u8 {
        const FAILS = 1;
        const RAISES = 1 << 1;
        const CHOOSES = 1 << 2;
        /// Takes fuel, and may run out of it.
        const FUEL = 1 << 3;
        /// Its text under call-time choice is not that under call-by-name.
        const TWO_MODELS = 1 << 4;
        /// Takes a supply under call-time choice. Unlike the others, a user does not inherit this if
        /// it uses the definition only under a lambda.
        const SUPPLY = 1 << 5;
        /// Runs a search of its own, so it has no model under call-by-name.
        const ENCAPSULATES = 1 << 6;
    }
}
