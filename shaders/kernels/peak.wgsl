// The adapter's peak: multiplications and additions in chains that do not wait for each other.
import package::kernels::bindings::records;
import package::kernels::job::job;
import config::{PEAK_ROUNDS, WORKGROUP_SIZE};

// Sixteen scalar chains hide the latency, and still fit a CPU's registers.
struct Chains { a: vec4f, b: vec4f, c: vec4f, d: vec4f }

fn once(x: Chains, k: f32, c: f32) -> Chains { return Chains(x.a * k + c, x.b * k + c, x.c * k + c, x.d * k + c); }
fn fourTimes(x: Chains, k: f32, c: f32) -> Chains { return once(once(once(once(x, k, c), k, c), k, c), k, c); }

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let record = records[id.x];
    let k = record.surface.radiation;
    let c = record.surface.ballistic;
    var x = Chains(record.remainderA, record.remainderB, record.deviationA, record.deviationB);
    for (var i = 0; i < PEAK_ROUNDS; i++) {
      x = fourTimes(fourTimes(fourTimes(fourTimes(x, k, c), k, c), k, c), k, c);
    }
    records[id.x].remainderC = x.a + x.b + x.c + x.d;
  }
}
