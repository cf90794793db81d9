--- The Prelude's helpers for `Show` instances.
module Text.Show (ShowS, showString, showChar, showParen, shows) where
