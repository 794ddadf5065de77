// The records of a dispatch.
import package::orbit::record::Record;

@group(0) @binding(0) var<storage, read_write> records: array<Record>;
