//! The application's own types, which know nothing of Curry.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

/// A user or a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Principal(pub u32);

/// A document or a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Resource(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Viewer,
    Editor,
    Owner,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Read,
    Write,
    Delete,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Request {
    pub user: Principal,
    pub action: Action,
    pub resource: Resource,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fact {
    Member(Principal, Principal),
    Inside(Resource, Resource),
    Grant(Principal, Resource, Role),
}

#[derive(Default)]
pub struct Facts {
    pub groups: HashMap<Principal, Vec<Principal>>,
    pub folders: HashMap<Resource, Resource>,
    pub grants: HashMap<(Principal, Resource), Role>,
}

impl FromIterator<Fact> for Facts {
    fn from_iter<I: IntoIterator<Item = Fact>>(all: I) -> Self {
        let mut facts = Self::default();
        for fact in all {
            match fact {
                Fact::Member(member, group) => facts.groups.entry(member).or_default().push(group),
                Fact::Inside(item, folder) => _ = facts.folders.insert(item, folder),
                Fact::Grant(to, on, role) => _ = facts.grants.insert((to, on), role),
            }
        }
        facts
    }
}

pub const USERS: std::ops::Range<u32> = 1_000..21_000;
pub const DOCUMENTS: std::ops::Range<u32> = 1_000..41_000;

/// A made-up company of 100,000 facts. Its 1,000 groups form a tree, and so do its 1,000 folders.
/// Each user is in two groups.
pub fn sample() -> Vec<Fact> {
    let mut seed = 1_u64;
    let mut among = |from: u32, to: u32| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        from + (seed >> 33) as u32 % (to - from)
    };
    let mut facts = Vec::new();
    for number in 1..1_000 {
        facts.push(Fact::Member(Principal(number), Principal(number / 10)));
        facts.push(Fact::Inside(Resource(number), Resource(number / 10)));
    }
    for user in USERS.chain(USERS) {
        facts.push(Fact::Member(Principal(user), Principal(among(100, 1_000))));
    }
    for document in DOCUMENTS {
        facts.push(Fact::Inside(Resource(document), Resource(among(100, 1_000))));
    }
    while facts.len() < 100_000 {
        let role = [Role::Viewer, Role::Editor, Role::Owner][among(0, 3) as usize];
        facts.push(Fact::Grant(Principal(among(10, 1_000)), Resource(among(10, 1_000)), role));
    }
    facts
}
