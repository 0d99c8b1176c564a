//! When frames end.

use crate::base::{Error, ErrorKind};

/// Two times this close, as a share of a frame, differ only by rounding.
const SAME_TIME: f64 = 1e-9;

/// Frames are counted from the end of the last short one, so rounding does not add up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock {
    pub origin: f64,
    pub frames: u64,
}

impl Clock {
    /// The end of the frame that starts `now` and may not pass `limit`, and the clock after it.
    /// `None` if `limit` is reached already.
    pub fn next(self, frame_time: f64, now: f64, limit: f64) -> Result<Option<(f64, Self)>, Error> {
        let slack = SAME_TIME * frame_time + 4.0 * f64::EPSILON * now;
        if limit.is_nan() || limit < now - slack {
            let problem = format!("cannot run until {limit} s: the time is {now} s already");
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        let frames = self.frames + 1;
        let end = self.origin + duration_of(frames, frame_time);
        Ok(if limit <= now {
            None
        } else if limit < end - slack {
            let (origin, frames) = (limit, 0);
            Some((limit, Self { origin, frames }))
        } else {
            let end = if limit <= end + slack { limit } else { end };
            Some((end, Self { frames, ..self }))
        })
    }
}

fn duration_of(frames: u64, frame_time: f64) -> f64 {
    // 35/50 is the nearest number to 0.7, and 35*0.02 is not.
    let rate = frame_time.recip().round();
    if rate.recip() == frame_time {
        frames as f64 / rate
    } else {
        frames as f64 * frame_time
    }
}
