// Moves records between a population's buffer and the working buffer of one job, whatever they hold.
// It is plain WGSL, and is not linked.

struct Transfer {
  isStoring: u32,
  count: u32,
  recordWords: u32,
  readCount: u32,
  clearCount: u32,
  keeps: u32,
}

@group(0) @binding(0) var<storage, read_write> population: array<u32>;
@group(0) @binding(1) var<storage, read_write> working: array<u32>;
// Each record's slot in the population, then the words to read, then the words to clear.
@group(0) @binding(2) var<storage, read> lists: array<u32>;
@group(0) @binding(3) var<storage, read_write> output: array<u32>;
@group(0) @binding(4) var<uniform> transfer: Transfer;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= transfer.count) { return; }
  let stored = lists[id.x] * transfer.recordWords;
  let own = id.x * transfer.recordWords;
  if (transfer.isStoring == 0u) {
    for (var word = 0u; word < transfer.recordWords; word++) { working[own + word] = population[stored + word]; }
    return;
  }
  for (var k = 0u; k < transfer.readCount; k++) {
    output[id.x * transfer.readCount + k] = working[own + lists[transfer.count + k]];
  }
  for (var k = 0u; k < transfer.clearCount; k++) {
    working[own + lists[transfer.count + transfer.readCount + k]] = 0u;
  }
  if (transfer.keeps == 1u) {
    for (var word = 0u; word < transfer.recordWords; word++) { population[stored + word] = working[own + word]; }
  }
}
