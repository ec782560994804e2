package main

import "runtime/debug"

// release names the promises of this build: see docs/compatibility.md.
const release = "1.2.0"

// version adds the commit, when the build recorded one.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return release + " (" + setting.Value[:min(len(setting.Value), 12)] + ")"
			}
		}
	}
	return release
}
