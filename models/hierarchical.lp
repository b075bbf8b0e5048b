\ A hierarchical b-matching: a variable for each edge, and a row for each bound that can bind.
\ x1 = ["alg-1","alg-2"]
\ x2 = ["alg-1","net-1"]
\ x3 = ["alg-2","net-1"]
\ x4 = ["alg-2","gen-1"]
\ x5 = ["net-1","net-2"]
\ x6 = ["net-2","gen-2"]
\ x7 = ["gen-1","gen-2"]
\ x8 = ["gen-1","eco-1"]
\ x9 = ["gen-2","eco-1"]
\ r1 = "alg-1"
\ r2 = "alg-2"
\ r3 = "net-1"
\ r4 = "gen-1"
\ r5 = "net-2"
\ r6 = "gen-2"
\ r7 = "eco-1"
\ r8 = "algorithms"
\ r9 = "networks"
\ r10 = "genetics"
\ r11 = "computing"
Maximize
 value: +1 x1 +1 x2 +1 x3 +1 x4 +1 x5 +1 x6
  +1 x7 +1 x8 +1 x9
Subject To
 r1: +1 x1 +1 x2 <= 2
 r2: +1 x1 +1 x3 +1 x4 <= 3
 r3: +1 x2 +1 x3 +1 x5 <= 2
 r4: +1 x4 +1 x7 +1 x8 <= 3
 r5: +1 x5 +1 x6 <= 3
 r6: +1 x6 +1 x7 +1 x9 <= 3
 r7: +1 x8 +1 x9 <= 1
 r8: +2 x1 +1 x2 +1 x3 +1 x4 <= 4
 r9: +1 x2 +1 x3 +2 x5 +1 x6 <= 4
 r10: +1 x4 +2 x7 +1 x8 +1 x6 +1 x9 <= 5
 r11: +2 x1 +2 x2 +2 x3 +1 x4 +2 x5 +1 x6 <= 7
Bounds
 0 <= x1 <= 2
 0 <= x2 <= 1
 0 <= x3 <= 2
 0 <= x4 <= 1
 0 <= x5 <= 1
 0 <= x6 <= 3
 0 <= x7 <= 2
 0 <= x8 <= 1
 0 <= x9 <= 2
General
 x1
 x2
 x3
 x4
 x5
 x6
 x7
 x8
 x9
End
