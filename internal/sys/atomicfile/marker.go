package atomicfile

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// marker is a lock that needs only names: a folder beside the file, holding one
// empty file whose name describes the owner.
//
// It is made elsewhere and renamed into place, which fails if a full folder is
// there. A dead owner's marker is cleared by removing that owner's file and then
// the folder, which fails if it is full again. So two writers that clear the same
// marker at once cannot remove each other's.
type marker struct {
	folder string
	owner  owner
}

// owner is the process that holds a marker.
type owner struct {
	pid          int
	systemLocked bool   // it holds the system's lock too
	pidSpace     string // the same for processes that can see each other's ids
	nonce        string
	host         string // for people
}

const ownerFormat = "%d %t %s %s @%s"

func thisProcess(systemLocked bool) owner {
	host, _ := os.Hostname()
	if host == "" {
		host = "unknown"
	}
	namespace, _ := os.Readlink("/proc/self/ns/pid") // containers may share a host name
	return owner{os.Getpid(), systemLocked, digest(host + namespace), rand.Text()[:12], url.QueryEscape(host)}
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:8])
}

func (o owner) fileName() string {
	return fmt.Sprintf(ownerFormat, o.pid, o.systemLocked, o.pidSpace, o.nonce, o.host)
}

func parseOwner(name string) (o owner, err error) {
	_, err = fmt.Sscanf(name, ownerFormat, &o.pid, &o.systemLocked, &o.pidSpace, &o.nonce, &o.host)
	return o, err
}

// gone reports whether the owner is known to have ended. A process on another
// machine is not, unless we now hold the system's lock that it held.
func (o owner) gone(systemLocked bool) bool {
	if o.systemLocked && systemLocked {
		return true
	}
	return o.pidSpace == thisProcess(false).pidSpace && !running(o.pid)
}

func markerFolder(path string) string {
	const longest = 200 // leaves room for the ending within 255 bytes
	name := filepath.Base(path)
	if len(name) > longest {
		name = digest(name)
	}
	return filepath.Join(filepath.Dir(path), "."+name+".tgcsa-lock")
}

// placeMarker takes the marker of the file at path, or returns ErrLocked.
func placeMarker(path string, systemLocked bool) (*marker, error) {
	if err := clearMarker(path, systemLocked); err != nil {
		return nil, err
	}
	m := &marker{markerFolder(path), thisProcess(systemLocked)}
	draft := tempName(filepath.Dir(path))
	defer os.RemoveAll(draft)
	err := os.Mkdir(draft, 0o777)
	if err == nil {
		err = os.WriteFile(filepath.Join(draft, m.owner.fileName()), nil, 0o666)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot make the lock %s: %w", m.folder, Cause(err))
	}
	if err := os.Rename(draft, m.folder); err != nil {
		// Systems name a taken place differently, and we have just written here.
		return nil, ErrLocked
	}
	markers.Store(m, nil)
	return m, nil
}

// clearMarker removes the marker of the file at path if its owner has ended. It
// returns ErrLocked if one remains.
func clearMarker(path string, systemLocked bool) error {
	folder := markerFolder(path)
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot read the lock %s: %w", folder, Cause(err))
	}
	for _, entry := range entries {
		o, err := parseOwner(entry.Name())
		if err == nil && !o.gone(systemLocked) {
			return fmt.Errorf("%w. It is process %d on %s; if that has ended, remove the folder %s", ErrLocked, o.pid, o.host, folder)
		}
		if err != nil && !strings.HasPrefix(entry.Name(), ".") { // a file manager's notes are no owner
			return fmt.Errorf("%w. If none is, remove the folder %s", ErrLocked, folder)
		}
		_ = os.Remove(filepath.Join(folder, entry.Name()))
	}
	err = os.Remove(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !systemLocked {
		return fmt.Errorf("%w. If none is, remove the folder %s", ErrLocked, folder)
	}
	return nil
}

func (m *marker) file() string { return filepath.Join(m.folder, m.owner.fileName()) }

// check returns ErrLocked if the marker was taken away.
func (m *marker) check() error {
	_, err := os.Stat(m.file())
	if errors.Is(err, fs.ErrNotExist) {
		return ErrLocked
	}
	return err
}

// standAlone makes the marker hold after its owner lets go of the system's lock.
func (m *marker) standAlone() error {
	before := m.file()
	alone := marker{m.folder, m.owner}
	alone.owner.systemLocked = false
	if err := os.Rename(before, alone.file()); err != nil {
		return err
	}
	*m = alone
	return nil
}

func (m *marker) release() {
	markers.Delete(m)
	// The next writer clears what a failure leaves, once this process has ended.
	_ = os.Remove(m.file())
	_ = os.Remove(m.folder)
}
