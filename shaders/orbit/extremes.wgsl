// What is looked for at every kick: extremes of the orbit, its end, and a shape that its step no longer suits.
import package::math::dual::value;
import package::orbit::point::OrbitPoint;
import package::orbit::record::{ESCAPED, StepBounds, NEEDS_NEW_STEP, REENTERED, RUNNING, Extremes, Surface};
import package::orbit::reentry::reentryRadiusOf;
import package::orbit::state::{FREQUENCY_OFFSET, GRAVITY, Orbit, anomalyPerStep, element};
import config::{FREQUENCY_OFFSET_LIMIT, ESCAPE_AXIS, ESCAPE_RADIUS};

struct Inspection { status: i32, apogee: f32 }

// In a flyby of the Moon, the osculating orbit says nothing of the orbit before or after.
fn inspect(extremes: ptr<function, Extremes>, stepBounds: StepBounds, surface: Surface, orbit: Orbit, point: OrbitPoint, isInFlyby: bool) -> Inspection {
  let radius = value(point.radius);
  let radialRate = value(point.radialRate);
  let axis = value(point.axis);
  let frequency = value(point.frequency);

  // The osculating orbit, whose gravitational parameter is 1.
  let excess = 2.0 * value(element(orbit, GRAVITY));
  let binding = 4.0 * frequency * frequency;
  let inverseAxis = binding - excess * value(point.inverseRadius);
  let eCos = 1.0 + excess - binding * radius;
  let eccentricity = sqrt(max(eCos * eCos + binding * radialRate * radialRate * inverseAxis, 0.0));
  (*extremes).greatestEccentricity = max((*extremes).greatestEccentricity, select(eccentricity, 0.0, isInFlyby));
  let escaped = (radius > ESCAPE_RADIUS) | (!isInFlyby & (binding - 2.0 * value(orbit.surplus) < 1.0 / ESCAPE_AXIS));
  (*extremes).leastPerigee = min((*extremes).leastPerigee, select((1.0 - eccentricity) / inverseAxis, radius, escaped | isInFlyby));

  // The ellipse along which the last drift ran has its perigee at axis - focalDistance.
  let focalDistance2 = (axis - radius) * (axis - radius) + radialRate * radialRate;
  let passedPerigee = ((*extremes).radialRate < 0.0) & (radialRate >= 0.0);
  (*extremes).radialRate = radialRate;

  let needsNewStep = exceeds(focalDistance2, min(axis * stepBounds.greatestEccentricity, axis - stepBounds.leastPerigee))
    | !exceeds(focalDistance2, axis * stepBounds.leastEccentricity) | (abs(value(element(orbit, FREQUENCY_OFFSET))) > FREQUENCY_OFFSET_LIMIT);
  let lowest = reentryRadiusOf(surface, axis);
  // A kick can turn a fall into a rise anywhere. A drift by E from the perigee gains under axis E^2 / 2 in height.
  let drift = value(anomalyPerStep(orbit));
  let isNearPerigee = radius < lowest + axis * drift * drift;
  let fell = (radius < lowest) | (passedPerigee & isNearPerigee & exceeds(focalDistance2, axis - lowest));
  let status = select(select(select(RUNNING, NEEDS_NEW_STEP, needsNewStep), ESCAPED, escaped), REENTERED, fell);
  return Inspection(status, select((1.0 + eccentricity) / inverseAxis, radius, escaped | isInFlyby));
}

// sqrt(squared) > bound, without the root.
fn exceeds(squared: f32, bound: f32) -> bool { return squared > bound * abs(bound); }
