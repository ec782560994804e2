package traces_test

import (
	"strings"

	"github.com/symnfh/symnfh/nfh/traces"
)

// inOut is what most of these samples hold: case 1 logs in and out.
const inOut = `[1] [[{act=in} {act="log out"}]]`

var logfmtSamples = []sample{
	{act, "f.log", "time=2025-03-01T09:00:00Z msg=\"a request\" case=1 act=in\n\ncase=1 act=\"log out\" err=<nil>", plain, inOut},
	{act, "f.log", "msg=listening port=80\ncase=1 act=in\npanic: oops\ncase=1 act=\"log out\"", plain, inOut + " note: skipped 2 records of f.log with neither the case nor a field of the rule, from line 1 on"},
	{act, "f.log", "msg=listening port=80\ncase=1 act=in", where(`case != ""`), "[1] [[{act=in}]]"},
	{act, "f", strings.Repeat("msg=starting part=x\n", 30) + "case=1 act=in", plain, "[1] [[{act=in}]] note: skipped 30 records"},
	{act, "f", "2025-03-01T09:00:00+00:00 heroku[router]: at=info path=\"/?a=b\" case=1 act=in", plain, "[1] [[{act=in}]]"},
	{act, "f", "\x1b[36mINFO\x1b[0m[0000] a request    \x1b[36mact\x1b[0m=in \x1b[36mcase\x1b[0m=1", plain, "[1] [[{act=in}]]"},
	{act, "f", "I0301 09:00:00.1 1 main.go:7] \"says act=no\" case=1 act=\"in\"", plain, "[1] [[{act=in}]]"},
	{act, "f", "case=1 act='in'\ncase=1 act='log out'", plain, inOut},
	{act, "f", "t=1, act=in, case=1\nact=\"log out\", case=1, t=2", plain, inOut},
	{act, "f", "INFO Event(case=1, act=in)\n<14>1 host [meta@1 case=\"1\" act=\"log out\"] done", plain, inOut},
	{act, "f", "INFO request{case=1}: app: act=f(x)", plain, `[1] [[{act="f(x)"}]]`},
	{act, "f", "case=1,act=in\nINFO act=\"log out\",case=1", plain, inOut},
	{act, "f", "case=1&act=a,b=c\ncase=1|act=in|x=|\ncase=1;act=\"a;b=c\"", plain, `[[{act="a,b=c"} {act=in} {act="a;b=c"}]]`},
	{act, "f", "case=1 act=a,b=c", plain, `[[{act="a,b=c"}]]`},
	{act, "f", `INFO loan{case=1}:step{act="in"}: app: done` + "\n" + `INFO a{n=1}:b{case=1}:c{act="log out"}: done`, plain, inOut},
	{act, "f", "case=1 act=in\ncase=1 span.act=out", plain, `[[{act=in} {act=""}]] note: f:2 has no "act", which is read as empty, but it has "span.act"`},
	{act, "f", "case=1 act=in span.act=x\ncase=1 last_act=in", plain, `[[{act=in} {act=""}]]`},
	{act, "f", "2025-03-01T09:00:00Z stdout P case=1 act=i\n2025-03-01T09:00:00Z stdout F n", plain, "f:1:1: the container's runtime has split a long line"},
	{act, "f", "{case=1, act=in}", plain, "[1] [[{act=in}]]"},
	{act, "f", `case=1 body={"act":"no"} act="a\n\"b\" \u00e9"` + "\ncase=1 act=", plain, `[[{act="a\n\"b\" é"} {act=""}]]`},
	{act, "f", `req.id=7 "what it does"=in`, traces.Options{Case: "req.id", Columns: map[string]string{"act": "what it does"}}, "[7] [[{act=in}]]"},
	{parts, "f.logfmt", "case=1 user=a ack=true\ncase=1 user=b", plain, "[[{user=a, ack} {user=b}]]"},
	{act, "f", "case=1 act=log out", plain, `[[{act=log}]] note: f:1 has "out" after the value "log" of "act"`},
	{act, "f", "case=1 act=a act=b", plain, `[[{act=b}]] note: f:1 has the key "act" twice`},
	{act, "f", "trace_id=t session=s act=in", plain, `[t] [[{act=in}]] note: f is grouped by "trace_id", but "session" could be the case too`},
	{act, "f", "case=1 act=in\nact=out", plain, `f:2:1: this event has no "case"`},
	{act, "f", "case=1 act=\"in", plain, "f:1:12: this quote is not closed"},
	{act, "f.logfmt", "\n", plain, "holds no word"},
	{act, "f", "a=1 b=2", plain, "the file was taken for logfmt"},
	{act, "f", "{act=in} {act=out}\nin {act=out}", plain, "[f:1 f:2]"},
}

var jsonShapeSamples = []sample{
	{act, "f.log", `web-1  | {"case":1,"act":"in"}` + "\n" + `web-1  | {"case":1,"act":"log out"}`, plain, inOut},
	{act, "f.jsonl", "\x1b[36mweb-1  | \x1b[0m" + `{"case":1,"act":"in"}` + "\n" + `{"case":1,"act":"log out"}`, plain, inOut},
	{act, "f.json", `[pod/web] {"case":1,"act":"in"} []` + "\n" + `2025-03-01T09:00:00Z stdout F { "case" : 1, "act":"log out"}`, plain, inOut},
	{act, "f", "\x1e" + `{"case":1,"act":"in"}` + "\n\x1e" + `{"case":1,"act":"log out"}`, plain, inOut},
	{act, "f", "\x1b[1m{\n\x1b[34m\"case\"\x1b[0m: 1,\n\"act\": \x1b[32m\"in\"\x1b[0m}", plain, "[1] [[{act=in}]]"},
	{act, "f", "Attaching to web-1\n" + `web-1  | {"case":1,"act":"in"}` + "\n", plain, "[[{act=in}]] note: skipped 1 record of f"},
	{act, "f", `web-1  | {"case":1,"act":"in"}` + "\n" + `web-1  | {"case":1,"ac`, plain, "f:2:20: this is not JSON"},
	{act, "f", `2025-03-01T09:00:00Z stderr P {"case":1,"act":"i`, plain, "join the parts first"},
	{act, "f.jsonl", `{"case":1,"a":{"v":"in"}}` + "\n" + `{"case":1,"a":"out"}`, traces.Options{Columns: map[string]string{"act": "a.v"}},
		`note: f.jsonl:2 has no "a.v", which is read as empty, but it has "a"`},
	{act, "f.jsonl", `{"msg":"up"}` + "\n" + `{"case":1,"act":"in"}`, plain, "[[{act=in}]] note: skipped 1 record of f.jsonl"},
	{act, "f.jsonl", `{"trace_id":"t","session_id":"s","act":"in"}`, plain, `[t] [[{act=in}]] note: f.jsonl is grouped by "trace_id", but "session_id"`},
	{act, "f.jsonl", `{"case":1,"act":"in","x":` + strings.Repeat(`{"k":`, 9000) + "1" + strings.Repeat("}", 9001), plain, "[1] [[{act=in}]]"},
	{act, "f.jsonl", `{"case":1,"x":` + strings.Repeat(`{"k":`, 11000), plain, "the limit is 10000"},

	{act, "f.json", `[["case","act","x"], [1,"in",{}], ["1","log out",null]]`, plain, inOut + " note: f.json was read as the rows of a table"},
	{act, "f.json", `[["case","act"], [1]]`, plain, "f.json:1:18: this row has 1 cell"},
	{act, "f.json", `[["case","act"], [1,[]]]`, plain, "f.json:1:21: this cell must be a string"},
	{act, "f.json", `[["id","act"], ["1","in"]]`, plain, "note: f.json was read as an array of words, but looks like the rows of a table"},
	{act, "f.json", `[[1,"in"], [1,"out"]]`, plain, "note: f.json was read as an array of words, but looks like"},

	{act, "f.json", `{"resourceSpans":[{"resource":{"attributes":[{"key":"a"}]},"scopeSpans":[{"spans":[{"traceId":"t"}]}]}]}`, plain,
		"this is OTLP: the events are nested in an array and must be taken out first, as by jq -c '.resourceSpans[].scopeSpans[].spans[]'"},
	{act, "f.json", `{"data":[{"traceID":"t","spans":[{"traceID":"t","act":"in"}]}]}`, plain, "jq -c '.data[].spans[]'"},
	{act, "f.json", `{"objectTypes":[{"name":"order"}],"events":[{"type":"in"}]}`, plain, "this is OCEL: the events are nested"},
	{act, "f.json", `{"hits":{"hits":[{"_source":{"case":1,"act":"in"}}]}}`, plain,
		"f.json:1:1: this is a search result: the events are nested in an array and must be taken out first, as by jq -c '.hits.hits[]._source'"},
	{act, "f.json", `{"columns":["case","act"],"data":[[1,"in"]]}`, plain, "must be taken out"},
	{act, "f.log", `{"log":"{\"case\":1,\"act\":\"in\"}\n","stream":"stdout"}`, plain, "nested in a string and must be taken out first, as by jq -c '.log | fromjson'"},
	{act, "f.jsonl", `{"case":1,"steps":[{"act":"in"}]}`, plain, `no column "act" for field act (the columns are case, steps); it may be that the events are nested`},
	{act, "f.jsonl", `{"case":1,"act":"in"}` + "\n" + `{"batch":[{"case":1,"act":"out"}]}`, plain, "f.jsonl:2:1: the events are nested"},
	{act, "f.jsonl", `{"case":1,"act":"in","spans":[{"act":"out"}]}`, plain, "[[{act=in}]] note: f.jsonl:1 is read as one event"},
}

var zeekSamples = []sample{
	{act, "f.log", "#separator \\x09\n#unset_field\t-\n#fields\tts\tcase\tact\n#types\ttime\tcount\tstring\n1.5\t1\tin\n2.5\t1\tlog\\x20out\n#close\tnow\n", plain, inOut},
	{act, "f.tsv", "#fields\tcase\tact\n1\t-\n1\t(empty)\n1\t\\x2d\n1\t\"\\\\\n1\t\\xff", plain, `[[{act=""} {act=""} {act="-"} {act="\"\\"} {act="\\xff"}]]`},
	{act, "f", "#separator \\x7c\n#fields|case|act\n1|in\n#fields|act|case\nlog out|1", plain, inOut + " note: f:4 is a header that differs"},
	{parts, "f", "#fields\tcase\tuser\tack\n1\ta\tT\n1\tb\tF", plain, "[[{user=a, ack} {user=b}]]"},
	{act, "f.log", "#Software: a server\n#Fields: date case act\n2025-03-01 1 in\n2025-03-01\t1\tlog out", plain, inOut},
	{act, "f", "#fields\tuid\tact\nC1\tin", plain, "name one with --case (the columns are uid, act)"},
	{act, "f", "#fields\tcase\tact\n1", plain, "f:2:1: this row has 1 cell"},
	{act, "f", "#separator \\x09\n1\tin", plain, "f:2:1: no line #fields"},
}

var otherLogSamples = []sample{
	{act, "f", "{:type :invoke, :process 0}", plain, "this looks like EDN"},
	{act, "f", "{'case': 1, 'act': 'in'}", plain, "as Python prints them"},
	{act, "f", "@1 login(1)", plain, "a log of MonPoly"},
	{act, "f", `10.0.0.1 - ann [01/Mar/2025:09:00:00 +0000] "GET / HTTP/1.1" 200 5`, plain, "the access log of a web server"},
	{act, "f", "Mar  1 09:00:00 host sshd: delete", plain, "syslog"},
	{act, "f", "2025/03/01 09:00:00 delete\n2025/03/01 09:00:01 failed\n  at main", plain, "a time at the start of each line"},
	{act, "f", "[INFO] [2025-03-01 09:00:00,123] delete", plain, "a time at the start of each line"},
	{act, "f", "1740819600.25 delete", plain, "a time at the start of each line"},
	{act, "f", "1740819600.779 180 10.0.0.1 delete", plain, "a time at the start of each line"},
	{act, "f", "20250301T090000 delete", plain, "a time at the start of each line"},
	{act, "f", "(event (id 1) (what delete))", plain, "records in brackets"},
	{act, "f", "Report\ncase act\n1 delete\n", plain, "f:2:1: this is a table whose columns only spaces separate"},
	{act, "f", "INFO:root:deleted", plain, "note: f was read as words, but its first line starts with the level of a log"},
	{act, "f", "( a [ b ] )", plain, "[f:1]"},
	{act, "f", "09:00 delete", plain, "a time at the start of each line"},
	{act, "f", "- case: 1\n  act: in\n", plain, "YAML"},
	{act, "f", "case:1\tact:in", plain, "pairs of a name and a value"},
	{act, "f", "* Record 1\ncase 1\nact  in\n", plain, "pairs of a name and a value"},
	{act, "f", "'case','act'\n1,'in'", plain, "single quotes"},
	{act, "f", "open(1) close(1)", plain, "f:1:1: this looks like a log and not like a list of words: it has names with arguments in brackets"},
	{act, "f", strings.Repeat("in out\n", 30) + "in user=ann", plain, "f:31:4: this looks like a log and not like a list of words: it has pairs of name=value"},
	{event, "f", "{1 in}", plain, "records in braces"},
	{act, "f", "\x1b[31mdelete\x1b[0m", plain, "a terminal's escape codes"},
	{act, "f", " 1 | in\n 1 | out", plain, "the lines of a table"},
	{act, "f", strings.Repeat("1,in\n", 30) + "case,act", plain, "f:31:1: this is the header of a table"},
	{act, "f", "ann|in\nann|out", plain, "note: f was read as words, but looks like a table without its header"},
	{act, "f", "1,in\n1,out", plain, "note: f was read as words, but looks like a table without its header"},

	{act, "f.words", "a=1 open(1)", plain, `[[{act="a=1"} {act="open(1)"}]]`},
	{act, "f", "09:00 a=1", traces.Options{Format: traces.Words}, `[[{act="09:00"} {act="a=1"}]]`},
	{act, "f", `"a=1" "b=2" "open(1)" // c=3 d=4`, plain, `[[{act="a=1"} {act="b=2"} {act="open(1)"}]]`},
	{`alphabet "a=1" "b=2" "f(x)" "09:00" "--" "|"`, "f", "09:00 a=1 b=2\n09:00 | f(x)\n--", plain, "[[09:00 a=1 b=2] [09:00 | f(x)] [--]]"},
	{act + "\nforall x\nformula G x.act != \"open(1)\"", "f", "open(1) close", plain, `[[{act="open(1)"} {act=close}]]`},
	{short, "f", "a x=1 y=2 b", where("letter in {a, b}"), "[[a b]]"},
	{event, "f", "1 2 3\n4,5\n200 404", plain, "[[1 2 3] [4 5] [200 404]]"},
}
