--- An older name of `Debug.Trace`.
module Debug (module Debug.Trace) where

import Debug.Trace
