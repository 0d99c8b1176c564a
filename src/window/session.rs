//! The run that the window steers, and its past.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use sim_core::plumbing::Checkpoint;
use sim_core::plumbing::view::{FormulaView, InputKind, InputView, View, frame_time_of, inputs_of};
use sim_core::{Error, Firing, InputId, Simulation};

use crate::drawing::chart::Chart;
use crate::drawing::marks::Marks;
use crate::drawing::{Bounds, Layout, Pose, Reach};
use crate::launch::Launch;

/// The past is kept for this many places of objects, and within these numbers of frames.
const PLACES: usize = 600_000;
const FRAMES: [usize; 2] = [16, 30_000];
/// The longest that stepping may hold up drawing. A slow scene then runs slower than real time.
const BUDGET: Duration = Duration::from_millis(25);
/// Frames this long play in real time. Others play at `FRAME_RATE`.
const REAL_TIME: std::ops::RangeInclusive<f64> = 0.001..=0.25;
const FRAME_RATE: f64 = 50.0;
/// What is left of a peak after a frame, so that one jolt does not shrink the arrows for ever.
const FADE: f64 = 0.996;

pub(super) struct Session {
    launch: Launch,
    sim: Simulation,
    past: VecDeque<Frame>,
    /// The index in `past` of the frame that `sim` is on.
    cursor: usize,
    /// The frames that are due, by the wall clock.
    owed: f64,
    /// The buttons that no frame has yet felt, so that the shortest click still counts.
    unfelt: Vec<InputId>,
    pub is_running: bool,
    pub speed: f64,
    pub problem: Option<String>,
    pub inputs: Vec<InputView>,
    pub layout: Layout,
    pub charts: Vec<Chart>,
    pub marks: Marks,
    pub formulas: Vec<FormulaView>,
    pub reach: Reach,
    pub action: Bounds,
}

struct Frame {
    checkpoint: Checkpoint,
    pose: Pose,
    readings: Vec<f64>,
    fired: Vec<Firing>,
    peaks: [f64; 2],
}

impl Session {
    pub fn new(launch: Launch, settings: &[(InputId, f64)]) -> Result<Self, Error> {
        let sim = launch.start(settings)?;
        let mut session = Self {
            past: VecDeque::new(),
            cursor: 0,
            owed: 0.0,
            unfelt: Vec::new(),
            is_running: false,
            speed: 1.0,
            problem: None,
            inputs: inputs_of(&launch.scene),
            layout: View(&sim).layout(),
            charts: Chart::for_meters(sim.recording()),
            marks: Marks::default(),
            formulas: View(&sim).formulas().collect(),
            reach: Reach::default(),
            action: Bounds::default(),
            launch,
            sim,
        };
        session.remember();
        Ok(session)
    }

    pub fn sim(&self) -> &Simulation {
        &self.sim
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn last_frame(&self) -> usize {
        self.past.len() - 1
    }

    pub fn pose(&self) -> &Pose {
        &self.past[self.cursor].pose
    }

    pub fn readings(&self) -> &[f64] {
        &self.past[self.cursor].readings
    }

    /// The greatest recent speed and resultant force, which set the size of arrows.
    pub fn peaks(&self) -> [f64; 2] {
        self.past[self.cursor].peaks
    }

    /// From the present frame backward.
    pub fn poses(&self) -> impl Iterator<Item = &Pose> {
        self.past
            .range(..=self.cursor)
            .rev()
            .map(|frame| &frame.pose)
    }

    /// From the present frame backward.
    pub fn firings(&self) -> impl Iterator<Item = &Firing> {
        self.past
            .range(..=self.cursor)
            .flat_map(|it| &it.fired)
            .rev()
    }

    fn remember(&mut self) {
        let mut peaks = (self.past.back()).map_or([0.0; 2], |last| last.peaks.map(|p| p * FADE));
        for body in self.sim.world().bodies().filter(|it| !it.is_waiting()) {
            peaks[0] = peaks[0].max(body.v().magnitude());
            peaks[1] = peaks[1].max(body.cofm().force().magnitude());
        }
        let frame = Frame {
            peaks,
            checkpoint: Checkpoint::of(&self.sim),
            pose: View(&self.sim).pose(),
            readings: View(&self.sim).readings().collect(),
            fired: self.sim.events().to_vec(),
        };
        frame.fired.iter().for_each(|it| self.marks.push(it));
        let first = self.past.front().unwrap_or(&frame);
        self.action.include(&self.layout, &first.pose, &frame.pose);
        self.reach.include(&self.layout, &frame.pose);
        for chart in &mut self.charts {
            chart.push(frame.pose.time, &frame.readings);
        }
        let objects = 4 + self.layout.bodies.len() + self.layout.constraints.len();
        if self.past.len() >= (PLACES / objects).clamp(FRAMES[0], FRAMES[1]) {
            self.past.pop_front();
        }
        self.past.push_back(frame);
        self.cursor = self.last_frame();
    }

    /// Takes the steps that are due after `seconds` of the wall clock.
    pub fn play(&mut self, seconds: f64) {
        if !self.is_running {
            return;
        }
        let frame_time = Some(frame_time_of(&self.launch.scene));
        let rate = frame_time.filter(|time| REAL_TIME.contains(time));
        self.owed += seconds.min(0.1) * self.speed * rate.map_or(FRAME_RATE, f64::recip);
        let began = Instant::now();
        while self.is_running && self.owed >= 1.0 {
            self.step();
            let is_late = began.elapsed() > BUDGET;
            self.owed = if is_late { 0.0 } else { self.owed - 1.0 };
        }
    }

    /// Advances by one frame. It pauses on reaching the end of the run, but can go on from there.
    pub fn step(&mut self) {
        self.forget_the_future();
        let (had_stopped, until) = (self.sim.stopped(), self.launch.until);
        let limit = if self.sim.time() < until {
            until
        } else {
            f64::MAX
        };
        self.sim.clear_recording();
        self.problem = self.sim.step_toward(limit).err().map(|e| e.to_string());
        self.unfelt.clear();
        if self.problem.is_none() {
            self.remember();
        }
        let has_ended = self.sim.time() >= limit || self.sim.stopped() && !had_stopped;
        self.is_running &= self.problem.is_none() && !has_ended;
    }

    fn forget_the_future(&mut self) {
        if self.cursor < self.last_frame() {
            self.past.truncate(self.cursor + 1);
            self.charts = Chart::for_meters(self.sim.recording());
            self.marks = Marks::default();
            (self.past.iter().flat_map(|it| &it.fired)).for_each(|it| self.marks.push(it));
            for chart in &mut self.charts {
                (self.past.iter()).for_each(|frame| chart.push(frame.pose.time, &frame.readings));
            }
        }
    }

    /// Returns to an earlier or later frame of the past, with the inputs that it had.
    pub fn seek(&mut self, frame: usize) {
        self.cursor = frame.min(self.last_frame());
        self.past[self.cursor].checkpoint.restore(&mut self.sim);
        self.problem = None;
        self.is_running = false;
    }

    /// Starts again, with the sliders and text boxes as they are now.
    pub fn reset(&mut self) {
        let is_kept = |i: &&InputView| matches!(i.kind, InputKind::Slider(_) | InputKind::Text);
        let kept = self.inputs.iter().filter(is_kept);
        let settings: Vec<_> = kept.map(|input| (input.id, self.value(input.id))).collect();
        match Self::new(self.launch.clone(), &settings) {
            Ok(fresh) => {
                let speed = self.speed;
                *self = Self { speed, ..fresh };
            }
            Err(error) => (self.problem, self.is_running) = (Some(error.to_string()), false),
        }
    }

    pub fn value(&self, input: InputId) -> f64 {
        self.sim.world().input(input)
    }

    pub fn set(&mut self, input: InputId, value: f64) {
        match self.sim.set_input(input, value) {
            // Before the run starts, an input may still shape the scene.
            Ok(()) if self.sim.frame() == 0 && !self.is_running => self.reset(),
            Ok(()) => {}
            Err(error) => self.problem = Some(error.to_string()),
        }
    }

    pub fn hold(&mut self, button: InputId, is_down: bool) {
        if is_down && !self.unfelt.contains(&button) {
            self.unfelt.push(button);
        }
        // A button takes either value.
        let _ = (self.sim).set_input(button, self.unfelt.contains(&button).into());
    }
}
