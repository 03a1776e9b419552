(define (problem jugs-1)
  (:domain jugs)
  (:objects
    j1 j2 j3 j4 j5 j6 - jug)
  (:init
    (= (holds j1) 0) (= (size j1) 7) (= (wanted j1) 4) (= (holds j2) 0) (= (size j2) 11) (= (wanted j2) 6)
    (= (holds j3) 0) (= (size j3) 17) (= (wanted j3) 13) (= (holds j4) 0) (= (size j4) 23) (= (wanted j4) 19)
    (= (holds j5) 0) (= (size j5) 31) (= (wanted j5) 4) (= (holds j6) 0) (= (size j6) 41) (= (wanted j6) 21))
  (:utility
    (= (measured j1) 6) (= (measured j2) 5) (= (measured j3) 3) (= (measured j4) 2)
    (= (measured j5) 3) (= (measured j6) 5))
  (:bound 9))
