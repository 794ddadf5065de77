// The size of the deviation, and the sums from which the host makes MEGNO (src/models/indicators/megno.ts).

import package::math::dual::{change, change4, dual, dual4, value, value4};
import package::orbit::record::Growth;
import package::orbit::state::Orbit;

// Rescales a deviation of length `size` to 1, and returns the logarithm of that length. WGSL lets a division be off
// by 2.5 ulp, always to one side, so the factor that was applied is the one to book.
fn rescale(orbit: ptr<function, Orbit>, size: f32) -> f32 {
  let shrink = 1.0 / size;
  (*orbit).remainderA = dual4(value4((*orbit).remainderA), shrink * change4((*orbit).remainderA));
  (*orbit).remainderB = dual4(value4((*orbit).remainderB), shrink * change4((*orbit).remainderB));
  (*orbit).remainderC = dual4(value4((*orbit).remainderC), shrink * change4((*orbit).remainderC));
  (*orbit).surplus = dual(value((*orbit).surplus), shrink * change((*orbit).surplus));
  return -log(shrink);
}

// Books the growth since the last measurement at the middle of that interval, which is the trapezoid
// rule of Hubaux eq. 5.14. Times are taken relative to `reference` so that the sums stay small.
fn bookGrowth(growth: ptr<function, Growth>, gain: f32, segmentStart: f32, time: f32, reference: f32) {
  let sinceReference = (segmentStart - reference) + 0.5 * (time + (*growth).measuredAt);
  let elapsed = max(reference + sinceReference, 1e-6);
  (*growth).total += gain;
  (*growth).greatest = max((*growth).greatest, (*growth).total);
  (*growth).byTime += gain * sinceReference;
  (*growth).byLogTime += gain * elapsed * log(elapsed / reference);
  (*growth).measuredAt = time;
}
