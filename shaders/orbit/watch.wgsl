// What is looked for at every kick: extremes of the orbit, its end, and a shape that its step no longer suits.
import package::math::dual::value;
import package::orbit::place::Place;
import package::orbit::record::{ESCAPED, Envelope, OUTGROWN, REENTERED, RUNNING, Watch};
import package::orbit::state::{DETUNING, GRAVITY, Orbit, element};
import config::{DETUNING_LIMIT, ESCAPE_FREQUENCY, ESCAPE_RADIUS, REENTRY_RADIUS};

// Returns the orbit's status.
fn inspect(watch: ptr<function, Watch>, envelope: Envelope, orbit: Orbit, place: Place) -> i32 {
  let radius = value(place.radius);
  let climb = value(place.climb);
  let axis = value(place.axis);
  let frequency = value(place.frequency);

  // The osculating orbit, whose gravitational parameter is 1.
  let excess = 2.0 * value(element(orbit, GRAVITY));
  let binding = 4.0 * frequency * frequency;
  let inverseAxis = binding - excess * value(place.inverseRadius);
  let eCos = 1.0 + excess - binding * radius;
  let eccentricity = sqrt(max(eCos * eCos + binding * climb * climb * inverseAxis, 0.0));
  (*watch).greatestEccentricity = max((*watch).greatestEccentricity, eccentricity);
  (*watch).leastPerigee = min((*watch).leastPerigee, (1.0 - eccentricity) / inverseAxis);

  // The ellipse along which the last drift ran has its perigee at axis - swing.
  let swing2 = (axis - radius) * (axis - radius) + climb * climb;
  let passedPerigee = ((*watch).climb < 0.0) & (climb >= 0.0);
  (*watch).climb = climb;

  let outgrown = exceeds(swing2, min(axis * envelope.greatestEccentricity, axis - envelope.leastPerigee))
    | !exceeds(swing2, axis * envelope.leastEccentricity) | (abs(value(element(orbit, DETUNING))) > DETUNING_LIMIT);
  let fell = (radius < REENTRY_RADIUS) | (passedPerigee & exceeds(swing2, axis - REENTRY_RADIUS));
  let escaped = (radius > ESCAPE_RADIUS) | (frequency < ESCAPE_FREQUENCY);
  return select(select(select(RUNNING, OUTGROWN, outgrown), ESCAPED, escaped), REENTERED, fell);
}

// sqrt(squared) > bound, without the root.
fn exceeds(squared: f32, bound: f32) -> bool { return squared > bound * abs(bound); }
