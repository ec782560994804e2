package traces_test

import "github.com/symnfh/symnfh/nfh/traces"

const mysqlTable = `
+------+---------+
| case | act     |
+------+---------+
|    1 | in      |
|    1 | log out |
+------+---------+
`

var boxSamples = []sample{
	{act, "mysql", "mysql> select * from log;" + mysqlTable + "2 rows in set (0.00 sec)\n", plain, inOut},
	{act, "mysql.csv", mysqlTable, plain, inOut},
	{act, "mysql", mysqlTable + "\nmysql> exit", plain, inOut + " note: mysql:9 is outside the table"},
	{act, "psql", " case |   act   \n------+---------\n    1 | in\n    1 | log out\n(2 rows)\n\nTime: 0.3 ms", plain, inOut},
	{act, "psql", " case │   act   \n──────┼─────────\n    1 │ in\n    1 │ log out\n(2 rows)", plain, inOut},
	{act, "psql", "```\n case | act\n------+-----\n    1 | in\n```", plain, "[1] [[{act=in}]]"},
	{act, "trino", " case | act\n------+-----\n    1 | in\n(1 row)\n\nQuery 7, FINISHED", plain, "[[{act=in}]] note: trino:6 is outside the table"},
	{act, "spark", "+----+-------+\n|case|    act|\n+----+-------+\n|   1|     in|\n|   1|log out|\n+----+-------+", plain, inOut},
	{act, "markdown", "# Log\n\n|    | case | act |\n| --- | :-: | --- |\n| 0 | 1 | in |\n| 1 | 1 | log out", plain, inOut},
	{act, "markdown", "case | act\n--|--\n1 | a\\|b\n1 | --", plain, `[[{act="a|b"} {act="--"}]]`},
	{act, "sqlite", "case  act    \n----  -------\n1     in     \n1     log out\n", plain, inOut},
	{act, "sqlite", "act   case\n----  ----\n日本    1\n      2\n\n(2 rows affected)", plain, `[1 2] [[{act=日本}] [{act=""}]]`},
	{act, "sqlite", "┌──────┬───────────┐\n│ case │    act    │\n├──────┼───────────┤\n│ 1    │ 'in'      │\n│ 1    │ 'log out' │\n└──────┴───────────┘", plain, inOut},
	{act, "duckdb", `
┌───────┬─────────┐
│ case  │   act   │
│ int32 │ varchar │
├───────┼─────────┤
│     1 │ in      │
│     1 │ log out │
├───────┴─────────┤
│ 2 rows          │
└─────────────────┘`, plain, inOut},
	{act, "polars", `shape: (2, 2)
┌──────┬─────────┐
│ case ┆ act     │
│ ---  ┆ ---     │
│ i64  ┆ str     │
╞══════╪═════════╡
│ 1    ┆ in      │
│ 1    ┆ log out │
└──────┴─────────┘`, plain, inOut},
	{act, "clickhouse", `
   ┌─case─┬─act─┐
1. │    1 │ in  │
   └──────┴─────┘
   ┌─case─┬─act─────┐
2. │    1 │ log out │
   └─case─┴─act─────┘

2 rows in set. Elapsed: 0.002 sec.`, plain, inOut},
	{act, "clickhouse", "┏━━━━━━┳━━━━━━┓\n┃ \x1b[1mcase\x1b[0m ┃ act  ┃\n┡━━━━━━╇━━━━━━┩\n│    1 │ in   │\n├──────┼──────┤\n│    1 │ ᴺᵁᴸᴸ │\n└──────┴──────┘", plain, "[[{act=in} {act=NULL}]]"},
	{act, "f", "case  act\n----  ---\n1     a\nb", plain, "note: f:4 fills only the first column"},
	{act, "f", "| act | case |\n|--|--|\n| a|b | c | 1 |", plain, "f:3:1: this line does not fit the 2 columns"},
	{act, "f", "+------+-----+\n| act  | case|\n+------+-----+\n| 日|  | 1   |\n| a|b  | 1   |", plain, `[[{act="日|"} {act="a|b"}]]`},
	{act, "f", mysqlTable + "+-----+------+\n| act | case |\n+-----+------+\n| up  | 1    |", plain, `{act="log out"} {act=up}]] note: f:9 is a header that differs`},
	{act, "f", mysqlTable + "+---+---+\n| a | b |\n+---+---+\n| 1 | 2 |", plain, "f:9:1: no column is clearly the case"},
	{act, "f", "case  act\n----  ---\n1     in\n\nact      case\n-------  ----\nlog out  1", plain, inOut + " note: f:5 is a header that differs"},
	{act, "f", " case | act | note\n------+-----+-----\n    1 | in  | a   +\n      |     | b\n(1 row)", plain, "[[{act=in}]] note: f:4 has nothing in the columns that are read"},
	{act, "f", " case | act\n------+-----\n    1 | log+\n      | out\n(1 row)", plain, `f:4:9: this row has no case, or the value of "act" goes on here`},
	{act, "f", "│ case │ act │\n│ 1 │ a long v… │", plain, `note: f:2 has the value "a long v…", which may have been shortened`},
	{act, "f", "│ case │ act │\n│ 1 │ in │\n│ · │ · │\n│ 1 │ in │", plain, "f:3:1: the table leaves out rows here"},
	{act, "f", mysqlTable + "only showing top 2 rows", plain, "f:8:1: the table shows only some of its rows"},
	{act, "f", mysqlTable + "100 rows in set", plain, "the table has 100 rows, and shows only 2"},
	{act, "f", "+---+---+\n| a | b |\n+---+---+\n| 1 | 2 |", plain, "f:2:1: no column is clearly the case"},
	{short, "f", "| case | letter |\n|--|--|\n| 1 | c |", plain, `f:3:7: unknown letter "c"`},
	{act, "f", "case,act\n1,in", traces.Options{Format: traces.Boxed}, "no header with bars or a ruler"},
	{act, "f.csv", "Report | March\n--------------\ncase,act\n1,in", plain, "[1] [[{act=in}]]"},
}

var recordSamples = []sample{
	{act, "sqlite", " case = 1\n  act = in\n note = \n\n case = 1\n  act = log out\n note = a = b\n", plain, inOut},
	{act, "psql", "-[ RECORD 1 ]-\ncase | 1\nact  | in\n-[ RECORD 2 ]-\ncase | 1\nact  | log out\n\nTime: 0.3 ms", plain, inOut},
	{act, "psql", "┌─[ RECORD 1 ]───┐\n│ case │ 1       │\n│ act  │ in      │\n├─[ RECORD 2 ]───┤\n│ case │ 1       │\n│ act  │ log out │\n└──────┴─────────┘", plain, inOut},
	{act, "psql", "case|1\nact|in\n\ncase|1\nact|log out", plain, inOut},
	{act, "psql", "case | 1\nact  | in\n-----+--------\ncase | 1\nact  | log out", plain, inOut},
	{act, "mysql", "*** 1. row ***\ncase: 1\n act: in\n*** 2. row ***\ncase: 1\n act: log out\n2 rows in set (0.00 sec)", plain, inOut},
	{act, "clickhouse", "Row 1:\n──────\ncase: 1\nact:  in\n\nRow 2:\n──────\ncase: 1\nact:  log out", plain, inOut},
	{act, "spark", "-RECORD 0-------\n case | 1       \n act  | in      \n-RECORD 1-------\n case | 1       \n act  | log out ", plain, inOut},
	{act, "powershell", "\nCase : 1\nAct  : in\n\nCase : 1\nAct  : log out\n", plain, inOut},
	{act, "f", "case = 1\nact\u00a0=\u00a0in", plain, "[1] [[{act=in}]]"},
	{act, "f", "case:concept:name = 1\nact = a: b|c", plain, `[1] [[{act="a: b|c"}]]`},
	{act, "f", "case = 1\nnote = a\nb\nact = in", plain, "[[{act=in}]] note: f:3 names no column"},
	{act, "f", "case = 1\nact = log\nout", plain, `f:3:1: this line names no column; if the value of "act" goes on here`},
	{act, "f", "case = 1\nact = in\ncase = 2\nact = in", plain, `f:3:8: this record has "case" twice`},
	{act, "f", "-RECORD 0--\n case | 1\n act | in\nonly showing top 1 row", plain, "shows only some of its rows"},
	{act, "f", "id = 1\nact = in", plain, "no column is clearly the case"},
	{short, "f", "case = 1\nletter = c", plain, `f:2:10: unknown letter "c"`},
}
