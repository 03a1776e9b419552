(define (problem trolley-1)
  (:domain trolley)
  (:objects
    r0 r1 r2 r3 r4 r5 r6 - room
    i0 i1 i2 i3 i4 i5 i6 i7 - item)
  (:init
    (trolley-in r0) (in i0 r3) (in i1 r1) (in i2 r5) (in i3 r0) (in i4 r0)
    (in i5 r4) (in i6 r4) (in i7 r3))
  (:utility
    (= (in i0 r0) 4) (= (in i1 r5) 6) (= (in i2 r6) 5) (= (in i3 r3) 7)
    (= (in i4 r1) 1) (= (in i5 r5) 1) (= (in i6 r6) 8) (= (in i7 r2) 4))
  (:bound 13))
