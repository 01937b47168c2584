package target

// CapacitySpec says how large a program some simulator holds, unless it is told otherwise.
type CapacitySpec struct {
	Command string      `spec:"command" doc:"How to start it, with {flags} for those of the segments that are too small."`
	Code    SegmentSpec `spec:"code" doc:"Its text segment."`
	Data    SegmentSpec `spec:"data" doc:"Its segment of static data."`
}

// SegmentSpec is one part of a simulator's memory.
type SegmentSpec struct {
	Bytes int    `spec:"bytes,required" doc:"How much of a program it holds. 0 is no limit."`
	Flags string `spec:"flags" doc:"What enlarges it, if anything does. {bytes} is at least twice the program's need."`
}
