* A matching by cost: a variable for each edge, a row for each vertex, and two for a size.
* x1 = ["a","b"]
* x2 = ["b","c"]
* x3 = ["c","a"]
* x4 = ["d","e"]
* x5 = ["e","f"]
* x6 = ["f","d"]
* x7 = ["c","d"]
* x8 = ["x","a"]
* x9 = ["y","e"]
* r1 = "a"
* r2 = "b"
* r3 = "c"
* r4 = "d"
* r5 = "e"
* r6 = "f"
* r7 = "x"
* r8 = "y"
* r9 = {"size":"max"}
* r10 = {"size":"max"}
NAME          matching
ROWS
 N  value
 L  r1
 L  r2
 L  r3
 L  r4
 L  r5
 L  r6
 L  r7
 L  r8
 L  r9
 L  r10
COLUMNS
    start     'MARKER'                 'INTORG'
    x1        value     0
    x1        r1        1
    x1        r2        1
    x1        r9        1
    x1        r10       -1
    x2        value     0
    x2        r2        1
    x2        r3        1
    x2        r9        1
    x2        r10       -1
    x3        value     0
    x3        r1        1
    x3        r3        1
    x3        r9        1
    x3        r10       -1
    x4        value     0
    x4        r4        1
    x4        r5        1
    x4        r9        1
    x4        r10       -1
    x5        value     0
    x5        r5        1
    x5        r6        1
    x5        r9        1
    x5        r10       -1
    x6        value     0
    x6        r4        1
    x6        r6        1
    x6        r9        1
    x6        r10       -1
    x7        value     10
    x7        r3        1
    x7        r4        1
    x7        r9        1
    x7        r10       -1
    x8        value     100
    x8        r1        1
    x8        r7        1
    x8        r9        1
    x8        r10       -1
    x9        value     100
    x9        r5        1
    x9        r8        1
    x9        r9        1
    x9        r10       -1
    end       'MARKER'                 'INTEND'
RHS
    limits    r1        1
    limits    r2        1
    limits    r3        1
    limits    r4        1
    limits    r5        1
    limits    r6        1
    limits    r7        1
    limits    r8        1
    limits    r9        4
    limits    r10       -4
BOUNDS
 UP ranges    x1        1
 UP ranges    x2        1
 UP ranges    x3        1
 UP ranges    x4        1
 UP ranges    x5        1
 UP ranges    x6        1
 UP ranges    x7        1
 UP ranges    x8        1
 UP ranges    x9        1
ENDATA
