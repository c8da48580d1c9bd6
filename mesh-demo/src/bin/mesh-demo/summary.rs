//! What a run has to say, as text and as JSON.

use mesh_demo::check::Report;
use mesh_demo::{Statistics, Tally};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

#[derive(Default)]
pub struct Summary {
    lines: Vec<String>,
    fields: Map<String, Value>,
    found_fault: bool,
}

impl Summary {
    /// Adds a line, and the members of a JSON object that say the same.
    pub fn add(&mut self, line: String, fields: Value) {
        self.lines.push(line);
        self.fields(fields);
    }

    pub fn fields(&mut self, fields: Value) {
        if let Value::Object(fields) = fields {
            self.fields.extend(fields);
        }
    }

    /// Adds a line that starts with a number, and that number as a member.
    pub fn count(&mut self, member: &str, count: usize, what: &str) {
        self.add(format!("{count} {what}"), json!({ member: count }));
    }

    pub fn set_fault(&mut self, found: bool) {
        self.found_fault = found;
    }

    pub fn notes(&mut self, notes: &[String]) {
        self.lines.extend(notes.iter().map(|note| format!("note: {note}")));
        self.fields.insert("notes".into(), json!(notes));
    }

    /// `passed` says what the mesh is if it has no fault.
    pub fn verdict(&mut self, report: &Report, passed: &str, first_number: usize) {
        let faults: Vec<String> = report
            .first()
            .iter()
            .map(|fault| fault.numbered_from(first_number).to_string())
            .collect();
        self.found_fault = report.count() > 0;
        let line = match report.count() {
            0 => format!("check: {passed}"),
            count => format!(
                "check: {count} fault(s), with cells and points numbered from {first_number}\n  {}",
                faults.join("\n  ")
            ),
        };
        self.add(line, json!({ "check": { "passed": !self.found_fault, "faults": report.count(), "first": faults } }));
    }

    pub fn statistics(&mut self, statistics: Option<&Statistics>, names: [&str; 2]) {
        let Some(statistics) = statistics else { return };
        let mut fields = Map::new();
        for (name, Tally { stages, ties, plain_wrong, .. }) in
            names.into_iter().zip([&statistics.orientation, &statistics.sphere])
        {
            let calls: u64 = stages.values().sum();
            self.lines.push(format!("{name}: {calls} calls, {ties} exact ties; plain floats would get {plain_wrong} wrong"));
            self.lines.extend(
                stages.iter().map(|(stage, count)| format!("  {count:>10} decided by {stage:?}")),
            );
            let stages: Map<_, _> =
                stages.iter().map(|(stage, count)| (format!("{stage:?}"), json!(count))).collect();
            fields.insert(name.into(), json!({ "calls": calls, "ties": ties, "plain_wrong": plain_wrong, "stages": stages }));
        }
        self.fields.insert("stats".into(), fields.into());
    }

    pub fn written(&mut self, paths: &[std::path::PathBuf]) {
        let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        self.lines.extend(names.iter().map(|name| format!("wrote {name}")));
        self.fields.insert("outputs".into(), json!(names));
    }

    pub fn found_fault(&self) -> bool {
        self.found_fault
    }

    pub fn print(&self, as_json: bool) -> io::Result<()> {
        if as_json {
            writeln!(io::stdout(), "{}", json!(self.fields))
        } else {
            writeln!(io::stdout(), "{}", self.lines.join("\n"))
        }
    }
}
