// Copies words between the slots of a buffer and a packed list, whatever they hold. It is plain WGSL, and is not linked.

struct Transfer {
  count: u32,
  recordWords: u32,
  wordCount: u32,
  isStoring: u32,
  clears: u32,  // whether all words but the first are set to zero once they are read
}

@group(0) @binding(0) var<storage, read_write> records: array<u32>;
@group(0) @binding(1) var<storage, read_write> packed: array<u32>;
@group(0) @binding(2) var<storage, read> slots: array<u32>;
@group(0) @binding(3) var<storage, read> words: array<u32>;
@group(0) @binding(4) var<uniform> transfer: Transfer;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= transfer.count) { return; }
  let record = slots[id.x] * transfer.recordWords;
  let row = id.x * transfer.wordCount;
  if (transfer.isStoring == 1u) {
    for (var k = 0u; k < transfer.wordCount; k++) { records[record + k] = packed[row + k]; }
    return;
  }
  for (var k = 0u; k < transfer.wordCount; k++) { packed[row + k] = records[record + words[k]]; }
  for (var k = 1u; k < transfer.clears * transfer.wordCount; k++) { records[record + words[k]] = 0u; }
}
