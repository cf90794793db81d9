//! Who may do what.

use crate::facts::{Action, Facts, Principal, Request, Resource, Role};

curry_lang::curry! {
    module Rules (Reason (..), reason) where

    #[rust(Principal)] newtype Principal = Principal Int
    #[rust(Resource)] newtype Resource = Resource Int
    #[rust(Role)] data Role = Viewer | Editor | Owner deriving (Eq, Ord)
    #[rust(Action)] data Action = Read | Write | Delete
    #[rust(Request)] data Request = Request { user :: Principal, action :: Action, resource :: Resource }

    /// Curry only passes it on to the three externals.
    #[rust(Facts)] external data Facts

    groupsOf :: Facts -> Principal -> [Principal]
    folderOf :: Facts -> Resource -> Resource
    granted :: Facts -> Principal -> Resource -> Role
    groupsOf, folderOf, granted external

    /// A grant that allows a request.
    #[derive(serde::Serialize, serde::Deserialize)]
    data Reason = Reason { to :: Principal, on :: Resource, role :: Role }

    /// Each reason to allow a request. If there is none, it is denied.
    reason :: Facts -> Request -> Reason
    reason facts (Request asker wish item) | given >= needed wish = Reason who what given
      where
        who = actingAs facts asker
        what = around facts item
        given = granted facts who what

    needed :: Action -> Role
    needed Read = Viewer
    needed Write = Editor
    needed Delete = Owner

    /// Without `$!`, the recursion would go on past the last group.
    actingAs :: Facts -> Principal -> Principal
    actingAs facts who = who ? (actingAs facts $! anyOf (groupsOf facts who))

    around :: Facts -> Resource -> Resource
    around facts what = what ? (around facts $! folderOf facts what)
}

fn groups_of(facts: &Facts, member: Principal) -> &[Principal] {
    facts.groups.get(&member).map_or(&[], Vec::as_slice)
}

/// `None` makes the branch fail.
fn folder_of(facts: &Facts, item: Resource) -> Option<Resource> {
    facts.folders.get(&item).copied()
}

fn granted(facts: &Facts, to: Principal, on: Resource) -> Option<Role> {
    facts.grants.get(&(to, on)).copied()
}
