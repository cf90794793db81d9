//! Installing curryc, and using it without the checkout.
