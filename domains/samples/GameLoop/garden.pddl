; Cell cX-Y is in column X and row Y. The game sets what is open and where the coins are.
;
;   . . . . # . . . .
;   . # # . . . # # .
;   . # . . # . . . .
;   . . . . # . # # .
;   . # # . . . . . .
(define (problem garden)
  (:domain forage)
  (:objects
    c0-0 c1-0 c2-0 c3-0 c5-0 c6-0 c7-0 c8-0
    c0-1 c3-1 c4-1 c5-1 c8-1
    c0-2 c2-2 c3-2 c5-2 c6-2 c7-2 c8-2
    c0-3 c1-3 c2-3 c3-3 c5-3 c8-3
    c0-4 c3-4 c4-4 c5-4 c6-4 c7-4 c8-4 - cell)

  (:init
    (at c0-0) (coin c8-4)
    (open c0-0) (open c1-0) (open c2-0) (open c3-0) (open c5-0) (open c6-0) (open c7-0) (open c8-0)
    (open c0-1) (open c3-1) (open c4-1) (open c5-1) (open c8-1)
    (open c0-2) (open c2-2) (open c3-2) (open c5-2) (open c6-2) (open c7-2) (open c8-2)
    (open c0-3) (open c1-3) (open c2-3) (open c3-3) (open c5-3) (open c8-3)
    (open c0-4) (open c3-4) (open c4-4) (open c5-4) (open c6-4) (open c7-4) (open c8-4)
    (next-to c0-0 c1-0) (next-to c1-0 c0-0) (next-to c0-0 c0-1) (next-to c0-1 c0-0) (next-to c1-0 c2-0) (next-to c2-0 c1-0)
    (next-to c2-0 c3-0) (next-to c3-0 c2-0) (next-to c3-0 c3-1) (next-to c3-1 c3-0) (next-to c5-0 c6-0) (next-to c6-0 c5-0)
    (next-to c5-0 c5-1) (next-to c5-1 c5-0) (next-to c6-0 c7-0) (next-to c7-0 c6-0) (next-to c7-0 c8-0) (next-to c8-0 c7-0)
    (next-to c8-0 c8-1) (next-to c8-1 c8-0) (next-to c0-1 c0-2) (next-to c0-2 c0-1) (next-to c3-1 c4-1) (next-to c4-1 c3-1)
    (next-to c3-1 c3-2) (next-to c3-2 c3-1) (next-to c4-1 c5-1) (next-to c5-1 c4-1) (next-to c5-1 c5-2) (next-to c5-2 c5-1)
    (next-to c8-1 c8-2) (next-to c8-2 c8-1) (next-to c0-2 c0-3) (next-to c0-3 c0-2) (next-to c2-2 c3-2) (next-to c3-2 c2-2)
    (next-to c2-2 c2-3) (next-to c2-3 c2-2) (next-to c3-2 c3-3) (next-to c3-3 c3-2) (next-to c5-2 c6-2) (next-to c6-2 c5-2)
    (next-to c5-2 c5-3) (next-to c5-3 c5-2) (next-to c6-2 c7-2) (next-to c7-2 c6-2) (next-to c7-2 c8-2) (next-to c8-2 c7-2)
    (next-to c8-2 c8-3) (next-to c8-3 c8-2) (next-to c0-3 c1-3) (next-to c1-3 c0-3) (next-to c0-3 c0-4) (next-to c0-4 c0-3)
    (next-to c1-3 c2-3) (next-to c2-3 c1-3) (next-to c2-3 c3-3) (next-to c3-3 c2-3) (next-to c3-3 c3-4) (next-to c3-4 c3-3)
    (next-to c5-3 c5-4) (next-to c5-4 c5-3) (next-to c8-3 c8-4) (next-to c8-4 c8-3) (next-to c3-4 c4-4) (next-to c4-4 c3-4)
    (next-to c4-4 c5-4) (next-to c5-4 c4-4) (next-to c5-4 c6-4) (next-to c6-4 c5-4) (next-to c6-4 c7-4) (next-to c7-4 c6-4)
    (next-to c7-4 c8-4) (next-to c8-4 c7-4))

  (:utility (= (taken c8-4) 5))
  (:bound 24))
