package format

// A Version is a version of the format. Each allows all that the one before does.
type Version uint8

// The versions that this release reads and writes.
const (
	Version1 Version = 1
	Version2 Version = 2
	Version3 Version = 3
)

// newest is not exported, because a constant that changes would break callers.
const newest = Version3

func (v Version) known() bool { return v >= Version1 && v <= newest }
