//! From JSON to a checked query.

mod node;
mod question;
mod system;

pub use node::Node;
pub use question::question;
pub use system::system;

use super::{Query, methods};
use crate::model::{Checked, Error, limits};
use crate::simulate::Sampling;
use serde_json::Value;

const VERSION: f64 = 1.0;
const LARGEST_SEED: u64 = (1 << 53) - 1;
const MOST_METHODS: usize = 200;

/// Parses text. serde_json stops at 128 levels of nesting, and its errors give line and column.
pub fn json(text: &str) -> Checked<Value> {
    if text.len() > limits::TEXT_BYTES {
        return Err(Error::new(
            "",
            format!("The text is over the limit of {} MiB.", limits::TEXT_BYTES >> 20),
        ));
    }
    serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| Error::new("", format!("This is not valid JSON: {error}.")))
}

pub fn query(json: &Value) -> Checked<Query> {
    let root = Node::root(json);
    let version = root.field("version")?;
    if version.number()? != VERSION {
        return Err(version.error("Must be 1: this release reads no other version."));
    }
    root.only(&["version", "system", "question", "methods", "seed", "effort"])?;
    let system = system(&root.field("system")?, &[])?;
    let question = question(&root.field("question")?, &system)?;
    let method = |node: &Node| {
        let id = node.text()?;
        let is_class = (0..system.counts().len()).any(|class| id == format!("class_{class}"));
        if is_class || methods::is_known(id) {
            Ok(id.to_owned())
        } else {
            Err(node.error("No method has this id."))
        }
    };
    let methods =
        root.optional("methods").map(|list| list.items(MOST_METHODS)?.iter().map(method).collect());
    Ok(Query { methods: methods.transpose()?, sampling: sampling(&root)?, system, question })
}

pub fn sampling(root: &Node) -> Checked<Sampling> {
    Ok(Sampling {
        seed: root.optional("seed").map_or(Ok(0), |seed| seed.whole(0, LARGEST_SEED))?,
        effort: root
            .optional("effort")
            .map(|effort| effort.whole(1, limits::EFFORT))
            .transpose()?,
    })
}
