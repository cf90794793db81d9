//! Attributes that go onto generated items, in a macro and in a file.

use std::collections::HashSet;

use serde_json::{from_value, json, to_value};

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Place {
    x: u8,
}

curry_lang::curry! {
    /// What may be done.
    #[derive(serde::Serialize, serde::Deserialize, Debug, Default)]
    #[serde(rename_all = "lowercase")]
    data Verdict = #[default] Allow
                 | #[serde(rename = "no]")] Deny { #[serde(default)] reason :: String }

    #[derive(serde::Serialize, serde::Deserialize)] data Stream a = Stream (Maybe (a, Stream a))

    #[rust(Place)] data Place = Place { x :: Int }
    #[derive(serde::Serialize)] data Route = Stay | Step { to :: Place, rest :: Route }

    #[inline]
    shorter :: Stream a -> Stream a
    shorter (Stream s) = maybe (Stream s) snd s

    route :: [Place] -> Route
    route = foldr Step Stay

    #[allow(curry::overlapping, curry::incomplete_patterns)]
    size :: Int -> String
    size 0 = "none"
    size _ = "some"
}

mod file {
    curry_lang::include_curry!("Places.curry");
}

#[test]
fn serde_works_on_generated_types() {
    assert_eq!(to_value(Verdict::default()).unwrap(), json!("allow"));
    assert_eq!(from_value(json!({"no]": {}})).ok(), Some(Verdict::Deny { reason: String::new() }));
    let stream: Stream<i64> = from_value(json!([1, [2, null]])).unwrap();
    assert_eq!(to_value(shorter(stream).only().unwrap()).unwrap(), json!([2, null]));
}

#[test]
fn a_generated_type_has_the_traits_of_the_own_types_in_it() {
    let one = route([Place { x: 1 }]).only().unwrap();
    assert_eq!(format!("{one:?}"), "Step { to: Place { x: 1 }, rest: Stay }");
    assert_eq!(to_value(&one).unwrap(), json!({"Step": {"to": {"x": 1}, "rest": "Stay"}}));
    let other = route([Place { x: 2 }]).only().unwrap();
    assert_ne!(one, other);
    assert_eq!(HashSet::from([one.clone(), one, other, Route::Stay]).len(), 3);
}

#[test]
fn a_file_has_them_in_pragmas() {
    let moved = file::shift(&Place { x: 1 }).only().unwrap();
    assert_eq!(to_value(moved).unwrap(), json!({"MOVED": {"x": 2}}));
    assert_eq!(size(0).all_values().unwrap(), ["none", "some"]);
}
