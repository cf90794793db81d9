//! Ctrl-C, which cancels the entry that is being worked on.

use std::sync::{Arc, Mutex, PoisonError};

use curry_runtime::Cancel;
use curryc_syntax::Diagnostic;

#[derive(Clone, Default)]
pub struct Interrupt(Arc<Mutex<Cancel>>);

impl Interrupt {
    pub fn listen() -> Result<Self, Diagnostic> {
        let interrupt = Self::default();
        let shared = interrupt.clone();
        ctrlc::set_handler(move || shared.token().cancel())
            .map_err(|cause| Diagnostic::error(format!("cannot listen for Ctrl-C: {cause}")))?;
        Ok(interrupt)
    }

    pub fn token(&self) -> Cancel {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn renew(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Cancel::default();
    }
}
