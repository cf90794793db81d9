{-# RUST #[rust(crate::attributes::Place)] #-} data Place = Place { x :: Int }

{-# RUST #[derive(serde::Serialize)]
         #[serde(rename_all = "UPPERCASE")] #-}
data Outcome = Moved Place | Stuck

shift :: Place -> Outcome
shift (Place n) = if n < 255 then Moved (Place (n + 1)) else Stuck
