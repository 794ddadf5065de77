// The records of a dispatch.
import package::orbit::record::Record;

@group(0) @binding(0) var<storage, read_write> records: array<Record>;

// The invocation's place in its workgroup, once it has asked for its slot.
@if(savesRegisters) var<private> lane: u32;

// On WebGPU each invocation works on its record where the population keeps it. A thread of the CPU is given copies.
@if(textures) @group(0) @binding(4) var<storage, read> slots: array<u32>;
@if(textures) fn slotOf(invocation: u32) -> u32 {
  @if(savesRegisters) { lane = invocation % u32(config::WORKGROUP_SIZE); }
  return slots[invocation];
}
@if(!textures) fn slotOf(invocation: u32) -> u32 { return invocation; }
