package machine

// Linux bounds the memory of a process by its control group, and by each group
// above that. Version 1 has a tree of groups for each controller, and version 2
// one for all. See cgroups(7) and proc_pid_mountinfo(5).

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A hierarchy is a tree of groups that can limit memory.
type hierarchy struct {
	fileSystem string
	controller string // empty in version 2
	usualMount string
	limitFile  string
}

var hierarchies = []hierarchy{
	{fileSystem: "cgroup2", usualMount: "/sys/fs/cgroup", limitFile: "memory.max"},
	{fileSystem: "cgroup", controller: "memory", usualMount: "/sys/fs/cgroup/memory", limitFile: "memory.limit_in_bytes"},
}

// containedMemory returns the least of total and the limits on this process.
func containedMemory(root fs.FS, total int64) int64 {
	for _, h := range hierarchies {
		for _, folder := range h.folders(root) {
			// A group without a limit has no such file, or "max" in it.
			limit, err := strconv.ParseInt(strings.TrimSpace(read(root, path.Join(folder, h.limitFile))), 10, 64)
			if err == nil && limit > 0 {
				total = min(total, limit)
			}
		}
	}
	return total
}

// folders returns those of this process's group and of the visible ones above it.
func (h hierarchy) folders(root fs.FS) (folders []string) {
	group := h.group(root)
	for _, m := range h.mounts(root) {
		below, isInside := strings.CutPrefix(group+"/", strings.TrimSuffix(m.group, "/")+"/")
		if !isInside {
			continue
		}
		for folder := path.Clean("/" + below); folder != "/"; folder = path.Dir(folder) {
			folders = append(folders, path.Join(m.folder, folder))
		}
		folders = append(folders, m.folder)
	}
	if folders == nil {
		return []string{h.usualMount}
	}
	return folders
}

// group reads lines of the form NUMBER:CONTROLLERS:GROUP.
func (h hierarchy) group(root fs.FS) string {
	for line := range strings.SplitSeq(read(root, "/proc/self/cgroup"), "\n") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) == 3 && slices.Contains(strings.Split(fields[1], ","), h.controller) {
			return fields[2]
		}
	}
	return "/"
}

// A mount shows a group, and those below it, in a folder.
type mount struct{ group, folder string }

var mountUnescaper = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// mounts reads lines of the form ID PARENT DEVICE GROUP FOLDER … - TYPE SOURCE OPTIONS.
func (h hierarchy) mounts(root fs.FS) (mounts []mount) {
	for line := range strings.SplitSeq(read(root, "/proc/self/mountinfo"), "\n") {
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(kind) < 2 || kind[0] != h.fileSystem {
			continue
		}
		if h.controller == "" || slices.Contains(strings.Split(kind[len(kind)-1], ","), h.controller) {
			mounts = append(mounts, mount{group: mountUnescaper.Replace(place[3]), folder: mountUnescaper.Replace(place[4])})
		}
	}
	if mounts == nil {
		return []mount{{group: "/", folder: h.usualMount}}
	}
	return mounts
}

// read returns nothing for a file that cannot be read.
func read(root fs.FS, name string) string {
	content, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	return string(content)
}
