package machine

import (
	"testing"
	"testing/fstest"
)

func TestContainedMemory(t *testing.T) {
	const (
		total   = 8000
		groups  = "proc/self/cgroup"
		mounts  = "proc/self/mountinfo"
		unified = "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
	)
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no groups":    {nil, total},
		"no /proc":     {map[string]string{"sys/fs/cgroup/memory.max": "100\n"}, 100},
		"no limit":     {map[string]string{groups: "0::/\n", mounts: unified, "sys/fs/cgroup/memory.max": "max\n"}, total},
		"in the group": {map[string]string{groups: "0::/a/b\n", mounts: unified, "sys/fs/cgroup/a/b/memory.max": "200\n"}, 200},
		"tighter above": {map[string]string{
			groups: "0::/a/b/c\n", mounts: unified,
			"sys/fs/cgroup/a/b/c/memory.max": "max\n", "sys/fs/cgroup/a/b/memory.max": "500\n",
			"sys/fs/cgroup/a/memory.max": "300\n", "sys/fs/cgroup/other/memory.max": "1\n",
		}, 300},
		"version 1 without a limit": {map[string]string{
			groups: "4:memory:/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, total},
		"version 1 beside version 2": {map[string]string{
			groups:                                  "5:cpu:/else\n4:blkio,memory:/job:7\n0::/\n",
			mounts:                                  unified + `31 24 0:27 / /my\040groups rw - cgroup cgroup rw,blkio,memory` + "\n",
			"my groups/job:7/memory.limit_in_bytes": "400\n", "my groups/else/memory.limit_in_bytes": "1\n",
		}, 400},
		"a container sees only its own part": {map[string]string{
			groups: "4:memory:/docker/abc/inner\n",
			mounts: "31 24 0:27 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "700\n", "sys/fs/cgroup/memory/inner/memory.limit_in_bytes": "600\n",
		}, 600},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := containedMemory(root, total); got != c.want {
			t.Errorf("%s: %d, want %d", name, got, c.want)
		}
	}
}
