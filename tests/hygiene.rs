//! `formula!` in surroundings that break careless macros. Any warning fails the build, or Clippy.
#![forbid(unsafe_code)]
#![deny(
    warnings,
    unused,
    unused_qualifications,
    unused_results,
    rust_2018_idioms
)]
#![deny(clippy::pedantic, clippy::nursery)]

// The dependency under another name, with its own name taken by something else.
extern crate core as formula_sim;
extern crate formula_sim as physics;

use physics::{Number, Query, Scene, formula};

#[track_caller]
fn assert_gives(formula: impl Query<Gives = f64>, expected: f64) {
    assert_eq!(
        Scene::new().start().unwrap().eval(formula).to_bits(),
        expected.to_bits()
    );
}

#[test]
fn with_the_dependency_renamed() {
    let two = formula_sim::convert::identity(2);
    assert_gives(physics::formula!("{two} + t"), 2.0);
}

#[test]
fn inside_a_macro_of_the_user() {
    macro_rules! forward {
        ($text:literal) => {
            formula!($text)
        };
        (expression $text:expr) => {
            formula!($text)
        };
        (#[$lint:meta] $text:tt) => {
            formula!(
                #[$lint]
                $text
            )
        };
    }
    macro_rules! scaled {
        ($factor:expr) => {{
            let k = 10.0;
            formula!("{k} * {factor}", factor = $factor)
        }};
    }
    let k = 3.0;
    assert_gives(forward!("{k}"), 3.0);
    assert_gives(forward!(expression "{k}"), 3.0);
    assert_gives(
        forward!(
            #[allow(power_precedence)]
            "2*{k}^2"
        ),
        36.0,
    );
    assert_gives(scaled!(k + 1.0), 40.0);
}

#[test]
fn without_quotes_inside_a_macro_of_the_user() {
    macro_rules! doubled {
        ($part:expr) => {{
            let scale = 2.0;
            formula! { {scale} * $part }
        }};
    }
    macro_rules! captured {
        ($name:ident = $value:expr, $variable:ident) => {
            formula! { {$name} - {$variable}, $name = $value }
        };
    }
    let k = 3.0;
    assert_gives(doubled!(1 + 2), 6.0);
    assert_gives(captured!(start = 2 + 3, k), 2.0);
    assert_gives(formula! { {k} * {k} }, 9.0);
}

#[test]
#[allow(deprecated)]
fn with_a_warning_that_rust_allows() {
    assert_gives(formula! { 2*3^2 }, 36.0);
}

#[test]
fn with_commas_and_angle_brackets_in_an_argument() {
    const fn sum<const A: u8, const B: u8>() -> u8 {
        A + B
    }
    let one = 1_u8;
    assert_gives(
        formula!(
            "{a} + {b} + {c} + {d}",
            a = sum::<1, 2>(),
            b = one << 2,
            c = u8::from(one < 2),
            d = <u8 as Into<f64>>::into(8),
        ),
        16.0,
    );
}

#[test]
fn in_generic_functions_and_statics() {
    fn offset<T: Into<f64>, const N: usize>(by: T) -> impl Number<Gives = f64> {
        formula!("{by} + {N} + 0*rand()", by = by.into())
    }
    #[allow(clippy::trivially_copy_pass_by_ref)]
    fn twice(value: &f64) -> impl Number<Gives = f64> + use<> {
        formula!("2*{value}")
    }
    static TEXT: fn() -> &'static str = || formula!("2*t").text();
    assert_gives(offset::<u8, 4>(3), 7.0);
    assert_gives(twice(&1.5), 3.0);
    assert_eq!(TEXT(), "2*t");
}

#[test]
#[allow(non_upper_case_globals, non_camel_case_types, dead_code)]
fn beside_names_that_generated_code_might_use() {
    use std::f64;
    const c: f64 = f64::consts::E;
    struct w;
    struct World;
    struct Vector;
    let (t, world, this, other) = (1.0, 2.0, 4.0, 8.0);
    assert_gives(
        formula!("t + {t} + {world} + {this} + {other} + vector(0, {c}).x"),
        15.0,
    );
}

#[test]
fn with_a_formula_in_an_argument() {
    let sim = Scene::new().start().unwrap();
    assert_gives(
        formula!("{a} + {b}", a = sim.eval(formula!("{b}", b = 1)), b = 2),
        3.0,
    );
}

#[test]
fn with_what_clippy_dislikes_in_rust() {
    assert_gives(
        formula!("(t = t) + (t - t)*3.14159 + -1*t + ln(1 + t) + if(t, 0/0, 0)"),
        1.0,
    );
}

mod without_a_prelude {
    #![no_implicit_prelude]

    #[::core::prelude::v1::test]
    fn it_compiles() {
        let (k, id) = (2.0, 1);
        super::assert_gives(
            ::physics::formula!("if(t < {k}, {k}, body[input[{id}]].mass) + 0*rand"),
            2.0,
        );
    }
}
