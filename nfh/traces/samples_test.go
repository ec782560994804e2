package traces_test

import (
	"strings"

	"github.com/symnfh/symnfh/nfh/traces"
)

// The alphabets of the samples.
const (
	short   = "alphabet a b"
	long    = `alphabet go stop "GET /" eps`
	parts   = "field user\nprops ack"
	props   = "props i o"
	event   = "field letter"
	act     = "field act"
	aged    = "field act\nfield age"
	numeric = "field n\nforall x\nformula G x.n < 5"
)

type sample struct {
	letters, name, data string
	options             traces.Options
	// want is part of the names and words, or of the error. A note must be part of it too.
	want string
}

var (
	plain  = traces.Options{}
	byTime = traces.Options{Order: "t"}
)

func where(guard string) traces.Options { return traces.Options{Where: guard} }

func xes(content string) string { return "<log>\n" + content + "</log>" }

// named is an XES event.
func named(activity, more string) string {
	return `<event><string key="concept:name" value="` + activity + `"/>` + more + "</event>\n"
}

const (
	age30 = `<int key="age" value="30"/>`
	age40 = `<int key="age" value="40"/>`
)

const timed = `case;letter;t;done;n
1;a;2025-01-01T23:59:59Z;2025-01-02T02:00:00Z;12,5
1;b;2025-01-02T00:00:00Z;2025-01-02T01:30:00Z;NA
1;c;2025-01-03T00:00:00Z;2025-01-03T01:30:01Z;3`

var samples = map[string][]sample{
	"words": {
		{short, "f.words", "abba\n\n a, b\tb // note\nEPS\nε", plain, "[f.words:1 f.words:3 f.words:4 f.words:5] [[a b b a] [a b b] [] []]"},
		{long, "f", "go “GET /”, stop\n\"eps\"\ngo eps\neps", plain, "[[go GET / stop] [eps] [go eps] []]"},
		{parts, "f.txt", "{ack, user = root}{user=\"a b\", ack=false}", plain, `[[{user=root, ack} {user="a b"}]]`},
		{short, "f.json", `[["a", "b"], []]`, plain, "[f.json[0] f.json[1]] [[a b] []]"},
		{parts, "f.json", `[[{"user": 7, "ack": true}, {"user": "e\u0301"}]]`, plain, "[[{user=7, ack} {user=é}]]"},
		{short, "f.words", " \n// nothing\n", plain, "f.words: the file holds no word"},
		{short, "f.words", "ab\nabc", plain, `f.words:2:3: unknown letter "c"`},
		{short, "f.words", "a #", plain, "# is padding"},
		{parts, "f.words", "{ack}", plain, `no value for field "user"`},
		{parts, "f.words", "{user=a, akc}", plain, `did you mean "ack"?`},
		{short, "f.json", "[]", plain, "holds no word"},
		{short, "f.json", "[[\"a\"],\n \"b\"]", plain, "f.json:2:2: expected a word"},
		{short, "f.json", `[["a",]]`, plain, "f.json:1:7: this is not JSON"},
		{props, "f.json", `[[{"i": true, "time": [1]}]]`, plain, "[[{i}]]"},
		{parts, "f.json", `[[{"user": "a", "akc": true}]]`, plain, `[[{user=a}]] note: f.json has the key "akc", which the rule does not declare; did you mean "ack"?`},
	},
	"quotes": {
		{event, "f.csv", "case,letter,note\n1,a,\"cut off\n1,b,disk 5\"\n2,c,ok", plain, "[[a] [c]] note: a quote at f.csv:2 takes in line 3"},
		{event, "f.csv", "case;letter;note\n1;a;\"\n1;b;\"\n2;c;ok", plain, "[[a] [c]] note: a quote at f.csv:2 takes in line 3"},
		{event, "f.csv", "case,note,letter\n1,\"cut\n\n1,x,b\n1,5\",c", plain, "[[c]] note: a quote at f.csv:2 takes in line 4"},
		{event, "f.csv", "case,letter,note\n1,a,\"dear sir,\nthanks\"\n2,c,ok", plain, "[[a] [c]]"},
		{event, "f.csv", `case,letter,n` + "\n" + `1,"said \"hi\", then left",x`, plain, `[[said "hi", then left]]`},
		{event, "f.csv", "case,letter\n" + `1,"5\""` + "\n" + `1,"a\", b"` + "\n" + `1,"C:\"`, plain, `[[5" a", b C:\]]`},
		{event, "f.csv", "case,letter\n" + `1,"\\\" ""` + "\n" + `\""`, plain, "[[\\\\\" \"\n\"]]"},
	},
	"compared columns": {
		{numeric, "f.csv", "case;n\n1;12,50\n1;1.000", plain, `[[{n="12,50"} {n="1.000"}]]`},
		{numeric, "f.csv", "case,n\n1,2\n1,\"1,500\"", plain, `f.csv:3:1: n is compared, and its values, such as "1,500", can be numbers with a decimal point or`},
		{numeric, "f.csv", "case,n\n1,NA\n1,NaN\n2,NULL\n2,\\N\n2,1", plain, `[[{n=""} {n=""}] [{n=""} {n=""} {n=1}]] note: n has 4 values like "NA"`},
		{numeric, "f.words", "{n=NA} {n=1}", plain, `[[{n=""} {n=1}]] note: n has 1 value like "NA"`},
		{numeric, "f.csv", "case,n\n1,7\n1,2025-01-13", plain, `f.csv:3:3: n is compared, and its value "2025-01-13" cannot be: it is a date`},
		{numeric, "f.csv", "case,n\n1,01/02/2025", plain, "dates with the day first or dates with the month first"},
		{event, "f.csv", "case,letter\n1,NA\n1,EU", plain, "[[NA EU]]"},
	},
	"comparisons in --where": {
		{event, "f.csv", timed, where(`t >= "2025-01-02" & t < "2025-01-03T01:00+01:00"`), "[[b]]"},
		{event, "f.csv", timed, where("done - t > 90m"), "[[a c]]"},
		{event, "f.csv", timed, where("n + n > 24 | n < 0"), `[[a]] note: n has 1 value like "NA"`},
		{event, "f.csv", timed, where("letter == a | t > 5"), "--where:1:15: t is a time, and is compared with a number (5)"},
		{event, "f.csv", timed, where("n < 30s"), "n is a number, and 30s is a duration"},
		{event, "f.csv", timed, where(`t < "09:00"`), `t is a date, and "09:00" is a time of day`},
	},
	"empty columns": {
		{aged, "f.csv", "case,act,age\n1,a,NULL\n2,b,\" \"", plain, "note: the column age is empty in every event of f.csv"},
		{act, "f.tsv", "case\tact\n1\tL1\tin", plain, "f.tsv:2:1: this row has 3 cells, and the header has 2; if the first is the name of the row"},
		{numeric, "f.csv", "case,n\n1,12.50 EUR", plain, `n is compared as a number, and its value "12.50 EUR" is none`},
		{aged, "f.csv", "case,act,age\n1,a,\n2,b,", plain, "note: the column age is empty in every event of f.csv"},
		{aged, "f.jsonl", `{"case": 1, "act": null, "age": ""}`, plain, "note: the columns act, age are empty"},
		{aged, "f.csv", "case,act,age\n1,a,\n1,b,3", where("act == a"), "note: the column age is empty in every event of f.csv that --where keeps"},
	},
	"rounded order": {
		{event, "f.csv", "case,t,letter\n1,1.740819600000000002e+18,b\n1,1.740819600000000001e+18,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,1.74082E+12,b\n1,1.74082E+12,a", byTime, `[[b a]] note: f.csv has two events of case "1" at "1.74082E+12"`},
		{event, "f.csv", "case;t;letter\n1;2E+12;b\n1;2E+12;a", byTime, "note: f.csv has two events"},
		{event, "f.csv", "case,t,letter\n1,1.740819600000000000e+18,b\n1,1.740819600000000000e+18,a", byTime, "note: f.csv has two events"},
		{event, "f.csv", "case,t,letter\n1,1.74082E+12,b\n2,1.74082E+12,a\n2,1.5e1,c\n2,1.5e1,d", byTime, "[[b] [c d a]]"},
	},
	"tables": {
		{parts, "f.csv", "case,user,ack\n1,a,1\n2,b,\n1,c,FALSE", plain, "[1 2] [[{user=a, ack} {user=c}] [{user=b}]]"},
		{event, "f.csv", "Report, March\n\n Case ID ;Letter;\n;;\n1;\"a;\"\"b\";\n 1 ; 5\" disk ", plain, `[1] [[a;"b 5" disk]]`},
		{event, "f.csv", "sep=|\ncase|letter\n1|a,b\ncase|letter\n1|\" c\"", plain, "[[a,b  c]]"},
		{event, "f.tsv", "id\tx\tact\n1\t\ta b", traces.Options{Case: "id", Columns: map[string]string{"letter": "act"}}, "[1] [[a b]]"},
		{event, "f.csv", "case,t,letter\n1,10,c\n1,9.5,b\n1,-1,a\n1,1e1,d", byTime, "[[a b c d]]"},
		{event, "f.csv", "case,t,letter\n1,1700000000000000002,b\n1,1700000000000000001,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,2025-01-01T09:30:00Z,b\n1,2025-01-01 10:00:00.5+01:00,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,01/02/2025,b\n1,13/01/2025 9:00,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,01/01/25,b\n1,31/12/24,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,2025-01-01 09:30:00 +00,b\n1,2025-01-01 10:00:00 +0100 CET,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,20250101T100001,b\n1,20250101T090002,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,01-Jan-25,b\n1,02-Dec-24,a", byTime, "[[a b]]"},
		{event, "f.csv", "case,t,letter\n1,Fri Jan  6 15:04:05 2006,b\n1,Thu Jan  5 15:04:05 2006,a", byTime, "[[a b]]"},
		{event, "f.tsv", "case\tletter\n1\t\"a\nb\"", plain, "[[a\nb]]"},
		{event, "f.csv", "case,letter\n", plain, "holds no word"},
		{parts, "f.csv", "case,usr,ack\n1,a,1", plain, `no column "user" for field user; did you mean "usr"? (the columns are case, usr, ack)`},
		{event, "f.csv", "id,letter\n1,a", plain, "name one with --case"},
		{event, "f.csv", "case,letter,letter\n1,a,b", plain, "could be the column for field letter"},
		{event, "f.csv", "case,letter\n1,a,b", plain, "f.csv:2:1: this row has 3 cells"},
		{event, "f.csv", "case,letter\n1,\"a\n2,b", plain, "f.csv:2:1: a quote in this row is not closed"},
		{event, "f.csv", "case,letter\n,a", plain, "has no case"},
		{parts, "f.csv", "case,user,ack\n1,a,maybe", plain, `f.csv:2:5: proposition "ack" is true or false`},
		{event, "f.csv", "case,letter\n1,a", traces.Options{Columns: map[string]string{"leter": "x"}}, `did you mean "letter"?`},
		{event, "f.csv", "case,t,letter\n1,01/02/2025,a\n1,02/01/2025,b", byTime, "the order is ambiguous"},
		{event, "f.csv", "case,t,letter\n1,2025-01-01 10:00,a\n1,2025-01-01 10:00Z,b", byTime, "f.csv:3:3:"},
		{event, "f.csv", "case,t,letter\n1,25/01/01,b\n1,24/12/31,a", byTime, "the order is ambiguous"},
		{event, "f.tsv", "case\tletter\n1\t\"a\n2\tb\n3\t5\"", plain, "f.tsv:2:1: a quote in this row is closed rows later"},
		{event, "f.csv", "case,t,letter\n1,soon,a", byTime, "no number or timestamp"},
		{event, "f.csv", "case,letter,note\n1,\"a \",5\" disk\n1, \"b\" ,", plain, "[[a  b]]"},
		{event, "f.csv", "case,letter\n1,\xce\xf2", traces.Options{Encoding: "cp1251"}, "[[От]]"},
		{event, "f.csv", "case,letter\n1,caf\xe9", plain, "[[café]] note: f.csv is not UTF-8 and was read as Windows-1252"},
		{numeric, "f.csv", "case,n\n1,4\n1,\n1,many", plain, `f.csv:4:3: n is compared as a number, and its value "many" is none`},
		{event, "f.txt", " case | letter\n------+-------\n    1 | a\n(1 row)\n", plain, "[1] [[a]]"},
		{event, "f.md", "| case | letter |\n|---|:---|\n| 1 | a |", plain, "[1] [[a]]"},
	},
	"headers": {
		{event, "f.csv", "1,a\ncase,letter", plain, "no hyperword; f.csv has 1 row above the header"},
		{act, "f.csv", "case,act,user\n1,a,u\nCase ID,User,Activity\n1,u,b", plain, "f.csv:3:1: this is a second header"},
		{act, "f.csv", "case,act,user\n1,run,user", plain, "[1] [[{act=run}]]"},
		{event, "f.csv", "1,a\n1,b\ncase,letter\n2,c", plain, "[2] [[c]] note: f.csv has 2 rows above the header on line 3, from line 1 on"},
		{event, "f.txt", "Report,,\n,,\n1,a,\ncase,letter,who\n2,c,", plain, "[2] [[c]] note: f.txt has 1 row above the header on line 4, from line 3 on"},
		{event, "f.csv", "case,letter,who\n1,a,u\ncase,who,letter\n1,u,b", plain, "[1] [[a b]] note: f.csv:3 is a header that differs"},
		{event, "f.csv", "case,letter\n1,a\nid,Letter,CASE\n7,b,1", plain, "[1] [[a b]] note: f.csv:3 is a header that differs"},
		{event, "f.csv", "case,letter\n1,a\nsession,letter\n1,b", plain, "[1] [[a b]] note: f.csv:3 is a header that differs"},
		{event, "f.csv", "case,letter,who\n1,a,u\ncase,what,who\n1,b,u", plain, `f.csv:3:1: this is a second header, which differs from the first: no column "letter"`},
		{event, "f.csv", "case,letter,who\n1,case,u\n1,letter,who", plain, "[1] [[case letter]]"},
		{event, "f.csv", "trace_id,session_id,letter\nt,s,a", plain, `[t] [[a]] note: f.csv is grouped by "trace_id", but "session_id" could be the case too`},
		{event, "f.csv", "trace_id,session_id,letter\nt,s,a", traces.Options{Case: "session_id"}, "[s] [[a]]"},
		{event, "f.csv", "case,Letter,letter\n1,a,b", plain, `[[b]] note: in f.csv, "letter" is read for field letter and hides "Letter"`},
	},
	"keys": {
		{event, "f.csv", "case,letter\n1,a\nNULL,b", plain, `note: f.csv has the case "NULL", which may be all the events that have none`},
		{event, "f.csv", "a,b,letter\n1,2,x\n1,3,y\n1,2,z\n1,,w", traces.Options{CaseKey: []string{"a", "b"}}, "[1/2 1/3 1/] [[x z] [y] [w]]"},
		{event, "f.csv", "a,b,letter\n1/2,3,x\n1,2/3,y", traces.Options{Case: "a", CaseKey: []string{"b"}}, `["1/2"/3 1/"2/3"] [[x] [y]]`},
		{event, "f.csv", "a,b,letter\n,,x", traces.Options{CaseKey: []string{"a", "b"}}, "has no case"},
		{event, "f.csv", "case,d,t,letter\n1,14.01.2025,8:00,c\n1,13.01.2025,17:00,b\n1,13.01.2025,9:00,a", traces.Options{OrderKey: []string{"d", "t"}}, "[[a b c]]"},
		{event, "f.csv", "case,t,d,letter\n1,1,01/02/2025,a\n1,1,02/01/2025,b", traces.Options{OrderKey: []string{"t", "d"}}, "f.csv:2:5: the order is ambiguous"},
		{event, "f.csv", "case,t,letter\n1,01/02/2025,a\n2,02/01/2025,b", byTime, "[[a] [b]]"},
		{event, "f.csv", "case,t,letter\n1,,a", byTime, `f.csv:2:3: this event cannot be ordered: the cell of "t" is empty`},
		{event, "f.csv", "case,letter\n7.0,a\n7,b", plain, `[[a] [b]] note: f.csv has both the cases "7.0" and "7"`},
		{event, "f.csv", "case,letter\n7,a\n007,b", plain, `note: f.csv has both the cases "7" and "007"`},
		{event, "f.csv", "case,letter\n1.23457E+15,a", plain, "note: f.csv has the case \"1.23457E+15\", which a spreadsheet may have rounded"},
	},
	"JSON logs": {
		{parts, "f.jsonl", "{\"case\":1,\"user\":\"a\",\"x\":[1]}\n\n{\"case\":1,\"user\":null,\"ack\":true}", plain, `[[{user=a} {user="", ack}]]`},
		{props, "f.jsonl", "{\"case\":1,\"i\":false,\"o\":true}\n{\"case\":1,\"I\":true}", plain, `f.jsonl:2:1: this event has "I", and others have "i"`},
		{parts, "f.jsonl", "{\"case\":1,\"user\":\"a\",\"ack\":true}\n{\"case\":1}", plain, `[[{user=a, ack} {user=""}]]`},
		{act, "f.json", `[{"case":1,"act":"a"}, {"act":"b","case":1}]`, plain, "[1] [[{act=a} {act=b}]]"},
		{act, "f.json", "{\n \"case\": 1,\n \"act\": \"a\"\n}\n{\"case\":1,\"act\":\"b\",\"x\":NaN}", plain, "[[{act=a} {act=b}]]"},
		{act, "f.jsonl", `{"case":1}` + "\n" + `{"case":1,"act":"a"}`, plain, `[[{act=""} {act=a}]]`},
		{act, "f.jsonl", `{"trace":{"id":1},"a":{"b":{"c":"x"}}} {"trace.id":1,"a":{"b.c":"y"}} {"trace.id":1,"a":null}`,
			traces.Options{Columns: map[string]string{"act": "a.b.c"}}, `[[{act=x} {act=y} {act=""}]]`},
		{act, "f.jsonl", `{"case":1,"act":"a","act":"b"}`, plain, `[[{act=b}]] note: f.jsonl:1 has the key "act" twice`},
		{act, "f.jsonl", `{"case":1,"x":{"act":"a"}}`, plain, `f.jsonl: no column "act" for field act (the columns are case, "x.act")`},
		{act, "f.jsonl", `{"case":1,"act":{"id":1}}`, plain, "f.jsonl:1:17: the value of act must be a string, a number, true or false; name a key inside it"},
		{act, "f.jsonl", `{"case":1,"act":"a"}` + "\n" + `{"act":"a"}`, plain, `f.jsonl:2:1: this event has no "case"`},
		{act, "f.jsonl", `{"run":1,"act":"a"}` + "\n" + `{"run":1,"case":1,"act":"a"}`, plain, `this event has "case", and others have "run"`},
		{act, "f.json", `{"events":[{"case":1,"act":"a"}]}`, plain, "the events are nested in an array and must be taken out first, as by jq -c '.events[]'"},
		{act, "f.json", `[{"case":1,"act":"a"}, ["b"]]`, plain, "f.json:1:24: expected a JSON object"},
		{numeric, "f.jsonl", `{"case":1,"n":"many"}`, plain, "f.jsonl:1:15: n is compared as a number"},
	},
	"logfmt":               logfmtSamples,
	"JSON in other shapes": jsonShapeSamples,
	"boxes":                boxSamples,
	"records":              recordSamples,
	"Zeek":                 zeekSamples,
	"other logs":           otherLogSamples,
	"RVHyper": {
		{props, "f.tr", "i;o\n;\n\n;o\n", plain, "[f.tr] [[{i, o} {} {} {o}]]"},
		{props, "f.tr", "session start\ni;\n\nsession end\n\nprint stats\nsession start\nsession end\nsession start\n;o\nexit\ni;", plain,
			"[f.tr:1 f.tr:7 f.tr:9] [[{i} {}] [] [{o}]]"},
		{props, "f.tr", "i;\n\n", plain, "[[{i}]]"},
		{props, "f.tr", "\ni;", plain, "[[{i}]] note: in f.tr, blank lines before the first event were skipped"},
		{props, "f.tr", "session start\nsession end\ni;", plain, "f.tr:3:1: this event is outside every session"},
		{props, "f.tr", "i;\nsession start", plain, "f.tr:2:1: the events before this session belong to none"},
		{props, "f.tr", "session end", plain, "no session has started"},
	},
	"XES": {
		{short, "f.xes", xes(`<trace><string key="concept:name" value="c"/>` + named("a", `<string key="letter" value="b"/>`) + "</trace><trace/>"), plain, `[c trace 2] [[a] []] note: in f.xes, "concept:name" is read for field letter and hides "letter"`},
		{short, "f.xes", xes(strings.Repeat(`<trace><string key="concept:name" value="c"/>`+named("a", "")+"</trace>", 2)), plain, "[c c] [[a] [a]]"},
		{aged, "f.xes", xes("<trace>" + named("a", "") + age30 + "</trace>"), plain, "[[{act=a, age=30}]]"},
		{aged, "f.xes", xes("<trace>" + age30 + named("a", "") + "</trace><trace>" + named("b", age40) + "</trace>"), plain, `[[{act=a, age=""}] [{act=b, age=40}]] note: in f.xes, "age" is read for field age and hides "case:age"; --column age=case:age`},
		{aged, "f.xes", xes("<trace>" + age30 + named("a", age40) + "</trace>"), traces.Options{Columns: map[string]string{"age": "case:age"}}, "[[{act=a, age=30}]]"},
		{aged, "f.xes", xes("<global>" + age30 + "</global><trace>" + named("a", "") + named("b", age40) + named("c", "") + "</trace>"), plain, "age=30} {act=b, age=40} {act=c, age=30}"},
		{aged, "f.xes", xes(`<global scope="trace">` + age30 + "</global><trace>" + age40 + named("a", "") + "</trace><trace>" + named("a", "") + "</trace>"), plain, "age=40}] [{act=a, age=30}"},
		{aged, "f.xes", xes(age40 + "<trace>" + named("a", age30+`<string key="x" value="">`+age40+`</string><list key="y"><values>`+age40+"</values></list>") + "</trace>"), plain, "age=30}]]"},
		{act, "f", `<x:log xmlns:x="u"><x:trace><x:event><x:string value="R &amp; D" key="concept:name"/></x:event></x:trace></x:log>`, plain, `[[{act="R & D"}]]`},
		{short, "f.xes", xes("<trace>" + named("b", age40) + named("a", age30) + "</trace><trace/>"), traces.Options{Order: "age"}, "[[a b] []]"},
		{short, "f.xes", xes("<trace>" + named("a", age40) + named("b", age30) + "</trace>" + named("b", age40)), traces.Options{Case: "age"}, "[40 30] [[a b] [b]]"},
		{short, "f.xes", xes("<trace>" + age30 + named("a", "") + "</trace><trace>" + age30 + "</trace><trace>" + age40 + named("b", "") + "</trace>"), where("case:age > 35"), "[trace 3] [[b]]"},
		{act, "f.xes", xes("<trace>" + named("ping", "") + named("a", "") + "</trace>"), where("act != ping"), "[[{act=a}]]"},
		{aged, "f.xes", xes("<trace>" + named("a", `<int key="aeg" value="1"/>`) + "</trace>"), plain, `no column "age" for field age; did you mean "aeg"?`},
		{short, "f.xes", xes(`<trace><string key="concept:name" value="a"/><event/></trace>`), plain, `no column "letter"`},
		{short, "f.xes", xes("<trace>" + named("a", "") + named("c", "") + "</trace>"), plain, `f.xes:3:42: unknown letter "c"`},
		{numeric, "f.xes", xes("<trace>" + named("a", `<string key="n" value="UNKNOWN"/>`) + "</trace>"), plain, "f.xes:2:76: n is compared as a number"},
		{aged, "f.xes", xes("<trace>" + named("a", `<list key="age"/>`) + "</trace>"), plain, `"age" is a list or a container`},
		{short, "f.xes", xes("<trace>" + named("a", named("b", "")) + "</trace>"), plain, "XES allows no <event> here"},
		{short, "f.xes", xes(named("a", "")), plain, "f.xes:2:1: this event is in no trace"},
		{short, "f.xes", "<log>\n<trace>" + named("a", "") + "</trace>", plain, "f.xes:3:9: the file is cut off"},
		{short, "f.xes", xes(strings.Repeat("<list>", 2000)), plain, "the limit is 1000"},
		{short, "f.xes", xes(""), plain, "holds no word"},
		{act, "f.xml", `<?xml version="1.0"?><WorkflowLog/>`, plain, "this XML is not XES"},
	},
	"where": {
		{act, "f.jsonl", `{"run":1,"act":{},"n":0} {"case":1,"act":"a","n":1}`, where("n > 0"), "[1] [[{act=a}]]"},
		{short, "f.csv", "case,t,letter\n1,2,b\n,,ping\n1,1,a", traces.Options{Order: "t", Where: "letter != ping"}, "[[a b]]"},
		{act, "f.csv", "case,org:what,n\n1,a,10\n1,b,9.5\n1,c,11", traces.Options{Columns: map[string]string{"act": "org:what"}, Where: "n >= 10 & act != c"}, "[[{act=a}]]"},
		{act, "f.jsonl", `{"msg":"up"} {"case":1,"act":"a","x":{"ok":true}}`, where("x.ok"), "[[{act=a}]]"},
		{short, "f.words", "a ping b\nping", where("letter != ping"), "[[a b] []]"},
		{props, "f.tr", "i;\ndebug;\n;o", where("!debug"), "[[{i} {o}]]"},
		{parts, "f.json", `[[{"user":"a","level":1}, {"user":"b","level":2}]]`, where("level > 1"), "[[{user=b}]]"},
		{event, "f.csv", "case,letter\n1,a\n2,b", where("case != 1"), "[2] [[b]]"},
		{event, "f.csv", "case,letter\n1,ping\n2,ping\n2,b", where("letter != ping"), "[2] [[b]] note: --where keeps no event of 1 case"},
		{event, "f.csv", "case,letter\n1,ping", where("letter != pign"), `note: --where on f.csv: "pign" is in no event's letter; did you mean "ping"?`},
		{event, "f.csv", "case,letter\n1,500\n1,500.0", where("letter != 500"), `note: --where on f.csv: letter has "500.0", which counts as different from "500"`},
		{event, "f.csv", "case,letter\n1,a", where("letter == b"), "--where keeps no event"},
		{event, "f.csv", "case,letter\n1,a", where("leter == a"), `no column "leter" for --where`},
		{short, "f.words", "ab", where("act != a"), `no column "act" for --where`},
		{event, "f.csv", "case,letter\n1,a", where("case > 0 & letter > 0"), "f.csv:2:3: in --where, letter is compared as a number"},
		{event, "f.csv", "case,letter\n1,a", where("letter =="), "--where:1:"},
	},
	"formats by content": {
		{event, "f.txt", "Report\n\nCase ID\tLetter\n1\ta b", plain, "[1] [[a b]]"},
		{event, "stdin", "id;letter\n1;a", traces.Options{Case: "id"}, "[1] [[a]]"},
		{event, "f.log", "\n  {\"case\":1,\"letter\":\"a\"}", plain, "[1] [[a]]"},
		{event, "f", "[\n {\n  \"case\": 1, \"letter\": \"a\"}]", plain, "[1] [[a]]"},
		{event, "f", `[["a"]]`, plain, "[f[0]] [[a]]"},
		{props, "f", "i;o\n\n;", plain, "[f] [[{i, o} {} {}]]"},
		{props, "f", "i,o\ni", plain, "[f] [[{i, o} {i}]]"},
		{props, "f", "session start\ni;\nsession end", plain, "[f:1] [[{i}]]"},
		{props, "f", "case;i;o\nc;1;0", plain, "[c] [[{i}]]"},
		{props, "f", "{i, o} {}\n{\"i\"}", plain, "[[{i, o} {}] [{i}]]"},
		{short, "f", "a,b\nb,a", plain, "[[a b] [b a]]"},
		{event, "f", "a,b\nrun,stop\n[x] <y>", plain, "[[a b] [run stop] [[x] <y>]]"},
		{"alphabet run stop", "f", "run,stop", plain, "[[run stop]]"},
		{event, "f.words", "case,letter", plain, "[[case letter]]"},
		{"alphabet case letter", "f", "case,letter\ncase,case", plain, "note: f was read as a table"},
		{event, "f", "case\x01letter\n1\x01a:b", plain, "[1] [[a:b]]"},
		{event, "f", "case:concept:name,letter\n1,a", plain, "[1] [[a]]"},
		{event, "f", `["a", "b"]`, plain, "expected a word"},
		{event, "f", `<events><e letter="a"/></events>`, plain, "this XML is not XES"},
		{event, "f.txt", "id,what\n1,a", plain, "note: f.txt was read as words"},
		{event, "f.txt", "id,letter\n1,a", plain, "no column is clearly the case"},
		{event, "f.txt", "case,what\n1,a", plain, `no column "letter"`},
		{event, "f.txt", "case  letter\n1     a", plain, "only spaces separate"},
		{event, "f.log", "Started\n{\"case\":1,\"letter\":\"a\"}\n", plain, "f.log:1:1: expected a JSON object"},
		{event, "f", "forall x. G a_x", plain, "this is a HyperLTL formula"},
		{event, "f", "@NFA-explicit\n%Initial q", plain, "this is an automaton in Mata's format"},
		{event, "f", "MODULE main\nVAR b: boolean;", plain, "this is an SMV model"},
		{event, "f.nfa", "alphabet a\nmatch a*\n", plain, "this is a rule or automaton"},
	},
}
