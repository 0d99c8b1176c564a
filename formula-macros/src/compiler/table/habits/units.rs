//! Units of measurement, which users write after a number.

pub struct Unit {
    /// Its size in SI units, as a formula; `None` for an SI unit.
    pub factor: Option<&'static str>,
}

/// Letter case matters.
pub fn unit(name: &str) -> Option<Unit> {
    let factor = match name {
        "m" | "s" | "kg" | "N" | "J" | "W" | "C" | "Hz" | "Pa" | "Nm" | "Ns" | "rad"
        | "radians" | "sec" | "second" | "seconds" | "meter" | "meters" | "metre" | "metres"
        | "newtons" => {
            return Some(Unit { factor: None });
        }
        "mm" | "ms" | "g" | "mN" => "0.001",
        "cm" => "0.01",
        "km" | "kN" | "kJ" | "kW" | "kHz" | "kPa" => "1000",
        "min" | "minutes" => "60",
        "h" | "hr" | "hours" => "3600",
        "°" | "deg" | "degree" | "degrees" | "Degree" => "pi/180",
        "rpm" | "RPM" => "pi/30",
        "rev" | "turns" => "2*pi",
        "in" | "inch" | "inches" => "0.0254",
        "ft" | "feet" => "0.3048",
        "mph" => "0.44704",
        "kph" => "1000/3600",
        "lbf" => "4.4482216152605",
        _ => return None,
    };
    Some(Unit {
        factor: Some(factor),
    })
}
