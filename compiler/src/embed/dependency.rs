//! A dependency of a generated crate, as `--dependency` gives it.

use std::str::FromStr;

#[derive(Clone)]
pub struct Dependency {
    pub name: String,
    /// `version` or `path`, and its value.
    source: (&'static str, String),
    features: Vec<String>,
}

impl Dependency {
    pub fn serde() -> Self {
        let features = vec!["derive".into(), "rc".into()];
        Self { name: "serde".into(), source: ("version", "1".into()), features }
    }

    /// Its line in a manifest. A string of JSON is one of TOML too.
    pub fn line(&self) -> String {
        let Self { name, source: (key, value), features } = self;
        let (value, features) = (serde_json::json!(value), serde_json::json!(features));
        format!("{name} = {{ {key} = {value}, features = {features} }}\n")
    }
}

impl FromStr for Dependency {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write NAME@VERSION or NAME=FOLDER; a feature follows NAME as +FEATURE";
        let (names, source) = text.split_at(text.find(['@', '=']).ok_or(FORM)?);
        let (key, value) = (if source.starts_with('@') { "version" } else { "path" }, &source[1..]);
        let mut features: Vec<_> = names.split('+').map(str::to_owned).collect();
        let is_name = |name: &String| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        };
        if !features.iter().all(is_name) || value.is_empty() || value.contains(char::is_control) {
            return Err(FORM);
        }
        if key == "version" && semver::VersionReq::parse(value).is_err() {
            return Err("what follows `@` is no version");
        }
        Ok(Self { name: features.remove(0), source: (key, value.to_owned()), features })
    }
}
