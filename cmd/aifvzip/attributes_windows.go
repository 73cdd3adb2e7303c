package main

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// attributes is what an output inherits from its source.
type attributes struct {
	info  windows.ByHandleFileInformation
	basic basicInfo
}

// basicInfo is FILE_BASIC_INFO, the only structure that has the change time.
type basicInfo struct {
	creationTime, lastAccessTime, lastWriteTime, changeTime int64
	attributes, _                                           uint32
}

func readAttributes(file *os.File) (a attributes, err error) {
	handle := windows.Handle(file.Fd())
	// Where this call fails, the change time stays zero and the size and the
	// modification time must do.
	windows.GetFileInformationByHandleEx(handle, windows.FileBasicInfo, (*byte)(unsafe.Pointer(&a.basic)), uint32(unsafe.Sizeof(a.basic)))
	err = windows.GetFileInformationByHandle(handle, &a.info)
	return a, err
}

func (a *attributes) version() fileVersion {
	join := func(high, low uint32) uint64 { return uint64(high)<<32 | uint64(low) }
	i := &a.info
	return fileVersion{
		uint64(i.VolumeSerialNumber), join(i.FileIndexHigh, i.FileIndexLow),
		int64(join(i.FileSizeHigh, i.FileSizeLow)), i.LastWriteTime.Nanoseconds(), a.basic.changeTime,
	}
}

// readVersion returns the version of the file that path leads to.
func readVersion(path string) (fileVersion, error) {
	file, err := os.Open(path)
	if err != nil {
		return fileVersion{}, err
	}
	defer file.Close()
	a, err := readAttributes(file)
	return a.version(), err
}

func (a *attributes) links() uint64 { return uint64(a.info.NumberOfLinks) }

// apply sets the times and the read-only attribute of file.
func (a *attributes) apply(file *os.File) error {
	err := windows.SetFileTime(windows.Handle(file.Fd()), &a.info.CreationTime, &a.info.LastAccessTime, &a.info.LastWriteTime)
	if err == nil && a.info.FileAttributes&windows.FILE_ATTRIBUTE_READONLY != 0 {
		err = file.Chmod(0o444)
	}
	return err
}

// An access is empty, because on Windows every output has the ACL of a new file in
// its directory.
type access struct{}

func (a *attributes) access() access { return access{} }

func (in *input) guardsData() bool { return false }

func (t *tempFile) publish([]access) error { return nil }
