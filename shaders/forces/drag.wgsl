// Drag in an atmosphere that turns with the Earth. src/models/atmosphere/atmosphere.ts gives the coefficients.

import package::kernels::job::zeroAfter;
import package::math::dual::{Dual, Dual3, along, constant, cross3, dot3, mul, part3, scale3, square, times, value, value3, vector3};
import package::math::functions::{atLeast, divide, exponential, inverseRoot, lesser, logarithm, plus, root};
import package::math::trig::TAU;
import package::orbit::point::OrbitPoint;
import package::orbit::record::Surface;
import package::ephemeris::segment::{Segment, airAt, crossMatrix, poleOf, sunAt};
import config::{ACTIVITY_REACH, GREATEST_ACTIVITY, LOCAL_PART, USUAL_ACTIVITY};
import config::{AIR_CEILING, AIR_FLOOR, AIR_ROTATION, EARTH_RADIUS, FLATTENING, GREATEST_DRAG_LOSS, LOWER_AIR_TOP, LOWER_SCALE_HEIGHT, SLOPE_ABOVE_CEILING};

// The global part of ln(density) at one time, by rising powers.
struct Air { low: vec4f, high: vec4f }

fn airOf(ephemeris: Segment, time: f32) -> Air { return Air(airAt(ephemeris, time, 0), airAt(ephemeris, time, 1)); }

// The local terms of src/models/atmosphere/thermosphere.ts, or their factors.
struct Local { first: Dual3, second: Dual3, third: Dual3 }

// `place` is a direction, along the Sun's meridian, the one six hours east of it, and the pole.
fn localTermsOf(place: Dual3, sunSine: Dual) -> Local {
  let u = part3(place, 0);
  let v = part3(place, 1);
  let z = part3(place, 2);
  let summer = mul(z, sunSine);
  let fourth = plus(mul(square(z), plus((35.0 / 8.0) * square(z), -30.0 / 8.0)), 3.0 / 8.0);
  return Local(
    vector3(u, v, summer),
    vector3(plus(square(z), -1.0 / 3.0), square(u) - square(v), mul(u, v)),
    vector3(fourth, mul(u, summer), mul(v, summer)));
}

// The factors of those terms, by rising powers of the level, at the activity of some air.
struct Bulge { activity: f32, first: array<vec3f, 6>, second: array<vec3f, 6>, third: array<vec3f, 6> }

fn byActivity(w: f32, k: i32) -> vec3f { return LOCAL_PART[k] + w * (LOCAL_PART[k + 18] + w * LOCAL_PART[k + 36]); }

fn byPower(w: f32, k: i32) -> array<vec3f, 6> {
  return array(byActivity(w, k), byActivity(w, k + 3), byActivity(w, k + 6), byActivity(w, k + 9), byActivity(w, k + 12), byActivity(w, k + 15));
}

fn bulgeOf(air: Air) -> Bulge {
  let w = clamp((air.low.x - USUAL_ACTIVITY) * (1.0 / ACTIVITY_REACH), -GREATEST_ACTIVITY, GREATEST_ACTIVITY);
  return Bulge(w, byPower(w, 0), byPower(w, 1), byPower(w, 2));
}

// One round of Horner's rule in the level x.
@if(!savesRegisters)
fn addPower(sum: Dual, x: Dual, coefficient: f32, bulge: Bulge, terms: Local, power: i32) -> Dual {
  let local = along(terms.first, bulge.first[power]) + along(terms.second, bulge.second[power]) + along(terms.third, bulge.third[power]);
  return mul(sum, x) + plus(local, coefficient);
}

// The 54 factors would spill a GPU's registers, so it computes each when it is needed.
@if(savesRegisters)
fn addPower(sum: Dual, x: Dual, coefficient: f32, bulge: Bulge, terms: Local, power: i32) -> Dual {
  let w = bulge.activity + f32(zeroAfter(value(sum)));
  let local = along(terms.first, byActivity(w, 3 * power)) + along(terms.second, byActivity(w, 3 * power + 1))
    + along(terms.third, byActivity(w, 3 * power + 2));
  return mul(sum, x) + plus(local, coefficient);
}

// ln(density) is linear in the height above a sphere.
@if(exponentialAir)
fn logDensity(air: Air, bulge: Bulge, radius: Dual, terms: Local) -> Dual {
  return plus(air.low.y * atLeast(plus(radius, -EARTH_RADIUS), AIR_FLOOR), air.low.x);
}

// ln(density) is a polynomial in the logarithm of the height above the ellipsoid, scaled to [-1, 1].
// Above the ceiling it falls along a straight line. In the lower air it is linear in the height.
@if(!exponentialAir)
fn logDensity(air: Air, bulge: Bulge, radius: Dual, terms: Local) -> Dual {
  let height = plus(radius, -EARTH_RADIUS) + (EARTH_RADIUS * FLATTENING) * plus(part3(terms.second, 0), 1.0 / 3.0);
  let level = plus((2.0 / log(AIR_CEILING / AIR_FLOOR)) * logarithm(atLeast(height, LOWER_AIR_TOP) * (1.0 / AIR_FLOOR)), -1.0);
  let x = lesser(level, constant(1.0));
  var sum = plus(air.high.w * x, air.high.z);
  sum = addPower(sum, x, air.high.y, bulge, terms, 5);
  sum = addPower(sum, x, air.high.x, bulge, terms, 4);
  sum = addPower(sum, x, air.low.w, bulge, terms, 3);
  sum = addPower(sum, x, air.low.z, bulge, terms, 2);
  sum = addPower(sum, x, air.low.y, bulge, terms, 1);
  sum = addPower(sum, x, air.low.x, bulge, terms, 0);
  let belowTop = atLeast(plus(-atLeast(height, 0.0), LOWER_AIR_TOP), 0.0) * (1.0 / LOWER_SCALE_HEIGHT);
  return sum - SLOPE_ABOVE_CEILING * (level - x) + belowTop;
}

fn densityAt(air: Air, bulge: Bulge, radius: Dual, terms: Local) -> Dual {
  return exponential(atLeast(logDensity(air, bulge, radius, terms), -60.0));
}

// The directions of the Sun's meridian and of the one six hours east of it, on the equator.
struct Meridians { noon: Dual3, dusk: Dual3, sunSine: Dual }

fn meridiansOf(pole: Dual3, towardsSun: Dual3) -> Meridians {
  let sunSine = dot3(pole, towardsSun);
  let noon = scale3(inverseRoot(plus(-square(sunSine), 1.0)), towardsSun - scale3(sunSine, pole));
  return Meridians(noon, cross3(pole, noon), sunSine);
}

// The change of velocity over `duration`: dv/dt = -k |v| v solved exactly, so that no kick reverses v.
fn impulse(point: OrbitPoint, inertial: Dual3, ephemeris: Segment, surface: Surface, duration: Dual) -> Dual3 {
  let wind = crossMatrix((AIR_ROTATION * TAU * ephemeris.spin.y) * poleOf(ephemeris)) * point.position;
  let velocity = inertial - wind;
  let pole = times(constant(1.0), poleOf(ephemeris));
  // The Sun moves too slowly for a deviation of the time to matter, and its derivative would cost a GPU registers.
  let meridians = meridiansOf(pole, times(constant(1.0), value3(sunAt(ephemeris, point.time).direction)));
  let place = transpose(mat3x3f(value3(meridians.noon), value3(meridians.dusk), poleOf(ephemeris))) * point.position;
  let air = airOf(ephemeris, value(point.time));
  let density = densityAt(air, bulgeOf(air), point.radius, localTermsOf(scale3(point.inverseRadius, place), constant(value(meridians.sunSine))));
  let unlimited = (0.5 * surface.ballistic) * mul(mul(density, root(atLeast(dot3(velocity, velocity), 1e-20))), duration);
  let loss = lesser(atLeast(unlimited, -GREATEST_DRAG_LOSS), constant(GREATEST_DRAG_LOSS));
  return scale3(-divide(loss, plus(atLeast(loss, 0.0), 1.0)), velocity);
}
