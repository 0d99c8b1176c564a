//! When frames end.

use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind};

/// Two times this close, as a share of a frame, differ only by rounding.
const SAME_TIME: f64 = 1e-9;

/// Frames are counted from the end of the last short one, so rounding does not add up.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Clock {
    frame_time: f64,
    origin: f64,
    frames: u64,
}

impl Clock {
    pub fn new(frame_time: f64) -> Self {
        Self {
            frame_time,
            origin: 0.0,
            frames: 0,
        }
    }

    /// The end of the frame that starts `now` and may not pass `limit`, and the clock after it.
    /// `None` if `limit` is reached already.
    pub fn next_frame(self, now: f64, limit: f64) -> Result<Option<(f64, Self)>, Error> {
        let slack = SAME_TIME * self.frame_time + 4.0 * f64::EPSILON * now;
        if limit.is_nan() || limit < now - slack {
            let problem = format!("cannot run until {limit} s: the time is {now} s already");
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        let frames = self.frames + 1;
        let end = self.origin + self.duration_of(frames);
        Ok(if limit <= now {
            None
        } else if limit < end - slack {
            let (origin, frames) = (limit, 0);
            Some((
                limit,
                Self {
                    origin,
                    frames,
                    ..self
                },
            ))
        } else {
            let end = if limit <= end + slack { limit } else { end };
            Some((end, Self { frames, ..self }))
        })
    }

    fn duration_of(self, frames: u64) -> f64 {
        // 35/50 is the nearest number to 0.7, and 35*0.02 is not.
        let rate = self.frame_time.recip().round();
        if rate.recip() == self.frame_time {
            frames as f64 / rate
        } else {
            frames as f64 * self.frame_time
        }
    }
}
