--- An older name of `Debug.Profile`.
module Profile (module Debug.Profile) where

import Debug.Profile
