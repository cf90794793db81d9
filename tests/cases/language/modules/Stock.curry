-- Exports fields without their constructor, for `UsesStock`.
module Stock (Item (label, count)) where

data Item = Item { label :: String, count :: Int }
