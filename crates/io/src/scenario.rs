//! Scenario files: a mechanism, and how long to simulate it.

mod body;
mod connection;

use std::collections::HashMap;

use bladesmith_dynamics::{BodyId, Model, Settings};

use crate::error::{nearest, quoted};
use crate::json::{Document, Node};
use crate::{Input, Result, Warnings};

/// `expected` holds a test case's reference motion.
const KEYS: [&str; 8] = [
    "gravity",
    "duration",
    "bodies",
    "constraints",
    "springs",
    "forces",
    "parallel_angle",
    "expected",
];

/// The content of a scenario file.
///
/// ```
/// use bladesmith::dynamics::Trajectory;
/// use bladesmith::io::{Input, ScenarioFile, Warnings};
///
/// let text = r#"{"gravity": [0, 0, -10], "duration": 2,
///                "bodies": [{"name": "ball", "mass": 1, "inertia": [1, 1, 1]}]}"#;
/// let input = Input::from_bytes("drop.json", text);
/// let scenario = ScenarioFile::read(&input, None, &mut Warnings::new())?;
/// let fall = Trajectory::record(scenario.model(), &[scenario.duration()], &scenario.settings())?;
/// assert!((fall.frames()[0].poses[0].translation()[2] + 20.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ScenarioFile {
    model: Model,
    duration: f64,
    parallel_angle: f64,
}

impl ScenarioFile {
    /// Reads a scenario. From a file with a list of `cases`, it reads the one named `case`.
    /// What only the mechanics can tell, such as a contradiction, is left to the simulation.
    ///
    /// # Errors
    /// The content is broken, or `case` names none of its cases.
    pub fn read(input: &Input, case: Option<&str>, warnings: &mut Warnings) -> Result<Self> {
        let document = Document::read(input, warnings)?;
        let root = match (document.top().optional("cases"), case) {
            (Some(cases), _) => {
                chosen(cases, case)?.with_keys(&[&KEYS[..], &["name"]].concat(), warnings)?
            }
            (None, None) => document.root(&KEYS, warnings)?,
            (None, Some(_)) => {
                return Err(document.top().error("there is no list of `cases` to choose from"));
            }
        };
        let bodies = root.required("bodies")?;
        if bodies.items()?.len() == 0 {
            return Err(bodies.error("there are no bodies"));
        }
        let duration = root.required("duration")?.positive()?;
        let gravity = root.optional("gravity").map(Node::numbers).transpose()?;
        if gravity.is_none() {
            root.warn("there is no `gravity`, so the bodies are weightless", warnings);
        }
        let (mut model, mut names) = (Model::new(gravity.unwrap_or_default()), Names::default());
        for (index, node) in bodies.items()?.enumerate() {
            let body = body::read(node, index, warnings)?;
            let name = body.name().to_owned();
            if names.0.insert(name.clone(), model.add_body(body)).is_some() {
                return Err(node.error(format!("an earlier body is also named {}", quoted(&name))));
            }
        }
        let list = |key| root.optional(key).map_or(Ok(Vec::new()), |list| list.list(Ok));
        for node in list("constraints")? {
            model.add_constraint(connection::constraint(node, &names, warnings)?);
        }
        for node in list("springs")? {
            model.add_spring(connection::spring(node, &names, warnings)?);
        }
        for node in list("forces")? {
            connection::add_force(node, &names, &mut model, warnings)?;
        }
        let parallel_angle = root.optional("parallel_angle").map_or(Ok(0.0), parallel_angle)?;
        Ok(Self { model, duration, parallel_angle })
    }

    /// The mechanism at time 0.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// How long to simulate it, in seconds.
    pub fn duration(&self) -> f64 {
        self.duration
    }

    /// Its `parallel_angle`, or 0, for [`Settings::with_parallel_angle`].
    pub fn parallel_angle(&self) -> f64 {
        self.parallel_angle
    }

    /// The default settings, with its parallel angle.
    pub fn settings(&self) -> Settings {
        Settings::default().with_parallel_angle(self.parallel_angle)
    }
}

fn parallel_angle(node: Node<'_>) -> Result<f64> {
    let angle = node.number()?;
    let checked = Settings::default().with_parallel_angle(angle).check();
    checked.map(|()| angle).map_err(|cause| node.error(cause.to_string()))
}

/// A number that may be zero.
fn size(node: Node<'_>) -> Result<f64> {
    let size = Some(node.number()?).filter(|&size| size >= 0.0);
    size.ok_or_else(|| node.error("this must not be negative"))
}

fn chosen<'a>(cases: Node<'a>, wanted: Option<&str>) -> Result<Node<'a>> {
    const SHOWN: usize = 20;
    let named = cases.list(|case| Ok((case.required("name")?.text()?, case)))?;
    let is_wanted = |name| wanted.map_or(named.len() == 1, |wanted| wanted == name);
    named.iter().find(|case| is_wanted(case.0)).map(|case| case.1).ok_or_else(|| {
        let names: Vec<_> = named.iter().take(SHOWN).map(|case| quoted(case.0)).collect();
        let more = if named.len() > SHOWN { ", ..." } else { "" };
        cases.error(format!("choose a case by name, from: {}{more}", names.join(", ")))
    })
}

#[derive(Default)]
struct Names(HashMap<String, BodyId>);

impl Names {
    /// The body that this value names. Unless a body has taken the name, `world` is the world.
    fn find(&self, node: Node<'_>) -> Result<BodyId> {
        let name = node.text()?;
        let world = name.eq_ignore_ascii_case("world").then_some(BodyId::WORLD);
        self.0.get(name).copied().or(world).ok_or_else(|| {
            let mut known: Vec<_> = self.0.keys().map(String::as_str).collect();
            known.sort_unstable();
            let guess =
                nearest(name, known).map(|near| format!("; did you mean {}?", quoted(near)));
            node.error(format!("there is no body {}{}", quoted(name), guess.unwrap_or_default()))
        })
    }

    /// The `body` and the `other` side.
    fn sides(&self, node: Node<'_>) -> Result<[BodyId; 2]> {
        let other = node.optional("other").map_or(Ok(BodyId::WORLD), |other| self.find(other))?;
        Ok([self.find(node.required("body")?)?, other])
    }
}

fn vector_or_zero(node: Node<'_>, key: &str) -> Result<[f64; 3]> {
    node.optional(key).map_or(Ok([0.0; 3]), Node::numbers)
}
