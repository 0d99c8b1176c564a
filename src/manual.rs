//! Makes the Rust blocks of these pages into doctests.

#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

#[doc = include_str!("../docs/report-and-window.md")]
struct ReportAndWindow;

#[doc = include_str!("../docs/coming-from-working-model.md")]
struct ComingFromWorkingModel;

#[doc = include_str!("../docs/snapshots.md")]
struct Snapshots;

#[doc = include_str!("../docs/measured-data.md")]
struct MeasuredData;

#[doc = include_str!("../docs/switches.md")]
struct Switches;

#[doc = include_str!("../docs/variables-and-events.md")]
struct VariablesAndEvents;

#[doc = include_str!("../docs/studies.md")]
struct Studies;

#[doc = include_str!("../docs/scenes.md")]
struct Scenes;

#[doc = include_str!("../docs/constraints.md")]
struct Constraints;

#[doc = include_str!("../docs/contacts.md")]
struct Contacts;

#[doc = include_str!("../docs/outlines.md")]
struct Outlines;
