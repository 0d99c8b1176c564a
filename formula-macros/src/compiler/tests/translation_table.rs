// What was written, what is offered for it, and what it means in Rust at the time `t`.
//
// Body 1 has the mass 2, starts at x = 1, and moves at (3, -4). Points 5 and 6 are 5 apart on one body.
translations! { |t|
    "np.log(t)" => "ln(t)", t.ln();
    "math.log(t)" => "ln(t)", t.ln();
    "Math.log(t)" => "ln(t)", t.ln();
    "round(t,2)" => "floor(t*(10^2) + 0.5)/(10^2)", (t * 100.0).round() / 100.0;
    "sind(30)" => "sin(30*pi/180)", 0.5;
    "exp2(t)" => "2^t", t.exp2();
    "10,000*t" => "10000*t", 1e4 * t;
    "t*10%" => "t*0.1", t / 10.0;
    "sin 2t" => "sin(2*t)", (2.0 * t).sin();
    "e^-2t" => "exp(-2*t)", E.powf(-2.0 * t);
    "(body[1].v/t^2).x" => "(body[1].v*(1/(t^2))).x", 3.0 / (t * t);
    "(t-3).rem_euclid(-2.0)" => "(t-3) - abs(-2.0)*floor((t-3)/abs(-2.0))", (t - 3.0).rem_euclid(-2.0);
    "t.rem_euclid(2.0)" => "t - abs(2.0)*floor(t/abs(2.0))", t.rem_euclid(2.0);
    "length(point[5],point[6])" => "|point[5].p - point[6].p|", 5.0;
    "=-t^2" => "(-t)^2", t * t;
    "F = -10*body[1].p.x" => "-10*body[1].p.x", -10.0 * (1.0 + 3.0 * t);
    "6.67 x 10^-11" => "6.67e-11", 6.67e-11;
    "9.81 m/s^2" => "9.81", 9.81;
    "sin^-1(0.5)" => "asin(0.5)", PI / 6.0;
    "0.5*body[1].mass*body[1].v^2" => "0.5*body[1].mass*sqr(body[1].v)", 0.5 * 2.0 * 25.0;

    // Python
    "np.exp(-t**2)" => "exp(-(t^2))", (-t * t).exp();
    "2**t**2" => "2^(t^2)", (t * t).exp2();
    "3*t**-1" => "3*(t^-1)", 3.0 / t;
    "math.log(t, 2)" => "ln(t)/ln(2)", t.log2();
    "np.log10(t)" => "log(t)", t.log10();
    "np.log1p(t)" => "ln(1 + t)", t.ln_1p();
    "np.mod(-t, 2)" => "(-t) - 2*floor((-t)/2)", (-t).rem_euclid(2.0);
    "np.sign(0*t)" => "((0*t) > 0) - ((0*t) < 0)", 0.0;
    "np.sign(-t)" => "((-t) > 0) - ((-t) < 0)", -1.0;
    "math.tau*math.e" => "(2*pi)*exp(1)", 2.0 * PI * E;
    "np.linalg.norm(body[1].v)" => "mag(body[1].v)", 5.0;
    "np.clip(t, 0.5, 1)" => "min(max(t, 0.5), 1)", t.clamp(0.5, 1.0);
    "np.heaviside(0*t, 0.5)" => "if((0*t) = 0, 0.5, (0*t) > 0)", 0.5;
    "1 if t < 1 else 2 if t < 2 else 3" => "if(t < 1, 1, if(t < 2, 2, 3))", t.ceil();
    "0 < t < 1 and 1 < 2" => "and(and(0 < t, t < 1), 1 < 2)", f64::from(t < 1.0);

    // MATLAB
    "2.*t.^2" => "2.*(t^2)", 2.0 * t * t;
    "cosd(t+30)" => "cos((t+30)*pi/180)", (t + 30.0).to_radians().cos();
    "1/atand(t)" => "1/(atan(t)*180/pi)", 1.0 / t.atan().to_degrees();
    "fix(-t)" => "(-t) - mod(-t, 1)", (-t).trunc();
    "rem(-t, 2)" => "mod(-t, 2)", -t % 2.0;

    // Spreadsheets
    "=2*t^2" => "2*(t^2)", 2.0 * t * t;
    "=2^3^2" => "(2^3)^2", 64.0;
    "=2*-t^2" => "2*((-t)^2)", 2.0 * t * t;
    "=INT(-t)" => "floor(-t)", (-t).floor();
    "=ROUND(-2.5,0)" => "sign(-2.5)*floor(abs(-2.5)*(10^0) + 0.5)/(10^0)", -3.0;
    "=LOG(t)" => "LOG(t)", t.log10();
    "=IF(t>1,5;2,5;3)" => "IF(t>1.5,2.5,3)", if t > 1.5 { 2.5 } else { 3.0 };
    "=AVERAGE(t,2,4)" => "(t + 2 + 4)/3", t / 3.0 + 2.0;
    "=CEILING(t,0.5)" => "ceil(t/0.5)*0.5", (2.0 * t).ceil() / 2.0;

    // C, Rust and JavaScript
    "2.0f*M_PI" => "2.0*pi", 2.0 * PI;
    "cbrt(-t)" => "sign(-t)*pow(abs(-t), 1/3)", (-t).cbrt();
    "copysign(t, -2)" => "abs(t)*sign(-2)", t.copysign(-2.0);
    "t > 2 ? 1 : t > 1 ? 2 : 3" => "if(t > 2, 1, if(t > 1, 2, 3))", 4.0 - t.ceil();
    "-t.powi(2)" => "-pow(t, 2)", -t.powi(2);
    "t.log(3.0)" => "ln(t)/ln(3.0)", t.log(3.0);
    "1/t.to_radians()" => "1/(t*pi/180)", 1.0 / t.to_radians();
    "t.mul_add(2.0, 1.0)" => "t*2.0 + 1.0", t.mul_add(2.0, 1.0);
    "t.hypot(2.0)" => "mag(vector(t, 2.0))", t.hypot(2.0);
    "if t > 1 { 2 } else { 3 }" => "if(t > 1, 2, 3)", if t > 1.0 { 2.0 } else { 3.0 };

    // Mathematica
    "Log[t]" => "ln(t)", t.ln();
    "Log[2, t]" => "ln(t)/ln(2)", t.log2();
    "ArcTan[1, t]" => "atan2(t, 1)", t.atan();
    "Mod[-t, 2]" => "(-t) - 2*floor((-t)/2)", (-t).rem_euclid(2.0);
    "Sqrt[t] Sin[30 Degree]" => "Sqrt(t)*Sin(30*pi/180)", t.sqrt() / 2.0;
    "E^(-t/2)" => "exp(-t/2)", (-t / 2.0).exp();

    // LaTeX
    "\\frac{t+1}{2t}" => "((t+1)/(2*t))", (t + 1.0) / (2.0 * t);
    "\\frac{1}{2}t^2" => "(1/2)*(t^2)", t * t / 2.0;
    "e^{-2t}\\cos\\left(2\\pi t\\right)" => "exp(-2*t)*cos(2*pi*t)", (-2.0 * t).exp() * (2.0 * PI * t).cos();
    "e^{t}" => "exp(t)", t.exp();

    // Handwriting
    "sin t cos t" => "sin(t)*cos(t)", t.sin() * t.cos();
    "sqr t" => "sqr(t)", t * t;
    "e^-t^2" => "exp(-(t^2))", (-t * t).exp();
    "!t²" => "not(t^2)", 0.0;
    "3t²" => "3*(t^2)", 3.0 * t * t;
    "4/3 pi t^3" => "4/3*pi*(t^3)", 4.0 / 3.0 * PI * t.powi(3);
    "2/sin²(t)" => "2/(sin(t)^2)", 2.0 / t.sin().powi(2);
    "ln|t| t" => "ln(abs(t))*t", t.ln() * t;
    "√(t+1)" => "sqrt(t+1)", (t + 1.0).sqrt();
    "2/sec(t)" => "2/(1/cos(t))", 2.0 * t.cos();
    "sgn(0*t)" => "((0*t) > 0) - ((0*t) < 0)", 0.0;

    // Units and physics
    "t/30°" => "t/(30*pi/180)", t / 30_f64.to_radians();
    "t/-2 cm" => "t/-(2*0.01)", -50.0 * t;
    "9.81 m/s²" => "9.81", 9.81;
    "36 km/h" => "36*1000/3600", 10.0;
    "60 rpm" => "60*pi/30", 2.0 * PI;
    "5 g/cm^3" => "5*0.001*pow(0.01, -3)", 5000.0;
    "t/500 ms" => "t/(500*0.001)", 2.0 * t;
    "body[1].speed" => "|body[1].v|", 5.0;
    "body[1].momentum.y" => "vector(body[1].mass*body[1].v.x, body[1].mass*body[1].v.y).y", -8.0;
    "body[1].kinetic_energy" => "(body[1].mass*sqr(body[1].v) + body[1].moment*sqr(body[1].v.r))/2", 25.0;
    "body[1].v.normalize().x" => "(body[1].v*(1/mag(body[1].v))).x", 0.6;
}
