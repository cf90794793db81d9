//! The policy's rules over an index that Curry builds and keeps.

use policy::facts;

curry_lang::curry! {
    module Kept (Index, index, allows) where

    import qualified Data.Map as Map

    #[rust(facts::Principal)] newtype Principal = Principal Int deriving (Eq, Ord)
    #[rust(facts::Resource)] newtype Resource = Resource Int deriving (Eq, Ord)
    #[rust(facts::Role)] data Role = Viewer | Editor | Owner deriving (Eq, Ord)
    #[rust(facts::Action)] data Action = Read | Write | Delete
    #[rust(facts::Request)] data Request = Request { user :: Principal, action :: Action, resource :: Resource }
    #[rust(facts::Fact)]
    data Fact = Member Principal Principal | Inside Resource Resource | Grant Principal Resource Role

    #[curry(keep)]
    data Index = Index
      (Map.Map Principal [Principal]) (Map.Map Resource Resource) (Map.Map Principal (Map.Map Resource Role))

    index :: [Fact] -> Index
    index = foldl add (Index Map.empty Map.empty Map.empty)
      where
        add (Index groups folders grants) fact = case fact of
          Member who group -> Index (Map.insertWith (++) who [group] groups) folders grants
          Inside what folder -> Index groups (Map.insert what folder folders) grants
          Grant who what role ->
            Index groups folders (Map.insert who (Map.insert what role (Map.findWithDefault Map.empty who grants)) grants)

    allows :: Index -> Request -> ()
    allows (Index groups folders grants) (Request asker wish item)
      | at (around item) (at (actingAs asker) grants) >= needed = ()
      where
        actingAs who = who ? (actingAs $! anyOf (at who groups))
        around what = what ? (around $! at what folders)
        needed = case wish of { Read -> Viewer; Write -> Editor; Delete -> Owner }

    at :: Ord k => k -> Map.Map k v -> v
    at key = maybe failed id . Map.lookup key
}
