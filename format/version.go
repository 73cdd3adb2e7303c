package format

// A Version is a version of the format. Each has all the methods of the one before.
type Version uint8

// The versions that this release reads. It writes the last of them.
const (
	Version1 Version = 1
	Version2 Version = 2
	Version3 Version = 3
	Version4 Version = 4
)

// newest is not exported, because a constant that changes would break callers.
const newest = Version4

func (v Version) known() bool { return v >= Version1 && v <= newest }
