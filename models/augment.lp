\ Short augmenting paths: a variable for each candidate path. The value counts the initial edges too.
\ x1 = ["17","1","0","2","3","8","9","13"]
\ x2 = ["17","1","0","2","3","9","13","12"]
\ x3 = ["13","9","3","4","5","10","11","16"]
\ x4 = ["13","12"]
\ x5 = "the constant 1"
\ r1 = {"leaves only when in":["0","1"]}
\ r2 = {"leaves only when in":["0","2"]}
\ r3 = {"leaves only when in":["1","17"]}
\ r4 = {"ends one path at most":"17"}
\ r5 = {"leaves only when in":["2","3"]}
\ r6 = {"leaves only when in":["3","4"]}
\ r7 = {"leaves only when in":["3","8"]}
\ r8 = {"leaves only when in":["3","9"]}
\ r9 = {"leaves only when in":["4","5"]}
\ r10 = {"leaves only when in":["5","10"]}
\ r11 = {"leaves only when in":["8","9"]}
\ r12 = {"ends one path at most":"13"}
\ r13 = {"leaves only when in":["9","13"]}
\ r14 = {"leaves only when in":["10","11"]}
\ r15 = {"ends one path at most":"16"}
\ r16 = {"leaves only when in":["11","16"]}
\ r17 = {"ends one path at most":"12"}
\ r18 = {"leaves only when in":["12","13"]}
\ r19 = "an ordering row"
\ r20 = "an ordering row"
\ r21 = "an ordering row"
\ r22 = "an ordering row"
\ r23 = "an ordering row"
\ r24 = "an ordering row"
\ r25 = "an ordering row"
\ r26 = "an ordering row"
\ r27 = "the constant 1"
Maximize
 value: +1 x1 +1 x2 +1 x3 +1 x4 +5 x5
Subject To
 r1: +1 x1 +1 x2 <= 1
 r2: -1 x1 -1 x2 <= 0
 r3: -1 x1 -1 x2 <= 0
 r4: +1 x1 +1 x2 <= 1
 r5: +1 x1 +1 x2 <= 1
 r6: -1 x3 <= 0
 r7: -1 x1 <= 0
 r8: -1 x2 +1 x3 <= 0
 r9: +1 x3 <= 1
 r10: -1 x3 <= 0
 r11: +1 x1 <= 1
 r12: +1 x1 +1 x3 +1 x4 <= 1
 r13: -1 x1 +1 x2 -1 x3 <= 0
 r14: +1 x3 <= 1
 r15: +1 x3 <= 1
 r16: -1 x3 <= 0
 r17: +1 x2 +1 x4 <= 1
 r18: -1 x2 -1 x4 <= 0
 r19: +1 x2 <= 0
 r20: +1 x3 <= 0
 r21: -1 x1 +1 x3 <= 0
 r22: -1 x1 +1 x2 <= 0
 r23: +1 x2 <= 0
 r24: +1 x3 <= 0
 r25: -1 x1 +1 x3 <= 0
 r26: -1 x1 +1 x2 <= 0
 r27: -1 x5 <= -1
Bounds
 0 <= x1 <= 1
 0 <= x2 <= 1
 0 <= x3 <= 1
 0 <= x4 <= 1
 0 <= x5 <= 1
General
 x1
 x2
 x3
 x4
 x5
End
