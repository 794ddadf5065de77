// A GPU runs more waves of a kernel that needs fewer registers. So while the forces or an eclipse are computed, an
// orbit's counts wait in workgroup memory. Each invocation has its own place there, and so needs no barrier.
import package::kernels::bindings::lane;
import package::kernels::job::zeroAfter;
import package::orbit::point::{OrbitPoint, pointOf};
import package::orbit::state::Orbit;
import config::WORKGROUP_SIZE;

struct Counts { a: vec4i, b: vec4i, c: vec4i }

@if(savesRegisters) var<workgroup> counts: array<Counts, WORKGROUP_SIZE>;

fn setCountsAside(orbit: Orbit) {
  @if(savesRegisters) { counts[lane] = Counts(orbit.countA, orbit.countB, orbit.countC); }
}

// They are not read before `result` is known.
fn takeCountsBack(orbit: ptr<function, Orbit>, result: f32) {
  @if(savesRegisters) {
    let own = counts[lane + u32(zeroAfter(result))];
    (*orbit).countA = own.a;
    (*orbit).countB = own.b;
    (*orbit).countC = own.c;
  }
}

// The forces need few of the 40 registers of a point, so a GPU computes it again after them.
@if(savesRegisters)
fn pointAgain(orbit: Orbit, point: OrbitPoint) -> OrbitPoint { return pointOf(orbit); }

@if(!savesRegisters)
fn pointAgain(orbit: Orbit, point: OrbitPoint) -> OrbitPoint { return point; }
