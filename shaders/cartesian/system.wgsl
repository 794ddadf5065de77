// An Earth orbit in Cartesian coordinates. The fourth momentum is that of time: it takes up all work,
// so that the extended energy stays zero. For a model system, model.wgsl takes this file's place.

import package::math::dual::{Dual4, change4, constant, dot3, dual4, mul, part3, scale3, square, value, value4, vector4, xyz};
import package::math::functions::{reciprocal, root};
import forces::{nonconservativeImpulse, totalPerturbation};
import package::orbit::flyby::{SPHERE_OF_INFLUENCE, passMoon, rangeToMoon};
import package::orbit::point::OrbitPoint;
import package::orbit::record::{ESCAPED, MOON_IMPACT, REENTERED, RUNNING, Record, Surface};
import package::orbit::reentry::reentryRadiusOf;
import package::orbit::regions::{bookApogee, visitAt};
import package::orbit::state::{Orbit, elementA, elementB};
import package::ephemeris::segment::Segment;
import config::{ESCAPE_AXIS, ESCAPE_RADIUS, FLYBY_RANGE};

fn velocityOf(p: Dual4) -> Dual4 { return dual4(vec4f(value4(p).xyz, 0.0), vec4f(change4(p).xyz, 0.0)); }

// All of a OrbitPoint that forces read.
fn pointAt(q: Dual4, time: f32) -> OrbitPoint {
  var point = OrbitPoint();
  point.position = xyz(q);
  point.radius = root(dot3(point.position, point.position));
  point.inverseRadius = reciprocal(point.radius);
  point.time = constant(time);
  return point;
}

fn potentialAt(q: Dual4, ephemeris: Segment, surface: Surface, time: f32) -> f32 {
  return value(totalPerturbation(pointAt(q, time), ephemeris, surface, 0.0).potential);
}

// The change of the momenta over `span`.
fn impulseAt(q: Dual4, p: Dual4, ephemeris: Segment, surface: Surface, time: f32, span: f32) -> Dual4 {
  let point = pointAt(q, time);
  let perturbation = totalPerturbation(point, ephemeris, surface, 0.0);
  let radial = perturbation.radial - mul(point.inverseRadius, square(point.inverseRadius));
  let conservative = span * (scale3(radial, point.position) + perturbation.directed);
  let nonconservative = nonconservativeImpulse(point, xyz(p), ephemeris, surface, constant(span));
  var meanVelocity = xyz(p);
  @if(splitting) { meanVelocity += 0.5 * (conservative + nonconservative); }
  let whole = conservative + nonconservative;
  return vector4(part3(whole, 0), part3(whole, 1), part3(whole, 2), span * perturbation.rate - dot3(nonconservative, meanVelocity));
}

// After a step of `duration`: the extremes of the osculating orbit, its visits and its end.
fn inspectPoint(record: ptr<function, Record>, orbit: Orbit, ephemeris: Segment, time: f32, duration: f32) {
  let position = value4(elementA(orbit)).xyz;
  let velocity = value4(elementB(orbit)).xyz;
  let radius = sqrt(dot(position, position));
  let inverseAxis = 2.0 / radius - dot(velocity, velocity);
  let towardsPerigee = (1.0 / radius - inverseAxis) * position - dot(position, velocity) * velocity;
  let eccentricity = sqrt(dot(towardsPerigee, towardsPerigee));
  var moonRange = FLYBY_RANGE;
  @if(moonSurface) { moonRange = rangeToMoon(position, ephemeris, constant(time)); }
  let isInFlyby = moonRange < FLYBY_RANGE;
  let escaped = (radius > ESCAPE_RADIUS) | (!isInFlyby & (inverseAxis < 1.0 / ESCAPE_AXIS));
  (*record).extremes.greatestEccentricity = max((*record).extremes.greatestEccentricity, select(eccentricity, 0.0, isInFlyby));
  (*record).extremes.leastPerigee = min((*record).extremes.leastPerigee, select((1.0 - eccentricity) / inverseAxis, radius, escaped | isInFlyby));
  (*record).progress.status = select(select(RUNNING, ESCAPED, escaped), REENTERED, radius < reentryRadiusOf((*record).surface, 1.0 / inverseAxis));
  @if(moonSurface) {
    var flyby = (*record).flyby;
    flyby.leastRange = min(flyby.leastRange, moonRange);
    if (moonRange < SPHERE_OF_INFLUENCE) {
      if (passMoon(&flyby, position, velocity, ephemeris, constant(time), duration)) { (*record).progress.status = MOON_IMPACT; }
    }
    (*record).flyby = flyby;
  }
  @if(regions) {
    visitAt(record, position, ephemeris, time, duration);
    bookApogee(record, select((1.0 + eccentricity) / inverseAxis, radius, escaped | isInFlyby));
  }
}
