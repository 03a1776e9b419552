; A small cellar: the crown is behind a gate, and a rat sits beside the ruby.
;
;       a b c d e
;    1  @ . . # C
;    2  . # . G .
;    3  b . . # #
;    4  . # . . p
;    5  k c . R r
;
; @ the stairs, # rock, C crown, r ruby, c coins, k iron-key, G gate of the iron-key, b bow, p tonic, R rat.
(define (problem cellar)
  (:domain adventurer)
  (:objects
    a1 b1 c1 e1 a2 c2 d2 e2 a3 b3 c3 a4 c4 d4 e4 a5 b5 c5 d5 e5 - cell
    crown ruby coins - treasure
    iron-key - key
    bow - weapon
    tonic - potion
    rat - monster)

  (:init
    (= (total-cost) 0)
    (at a1)
    (lies crown e1) (lies ruby e5) (lies coins b5) (lies iron-key a5) (lies bow a3) (lies tonic e4)
    (lurks rat d5)
    (locked d2) (opens iron-key d2)

    (adjacent a1 b1) (adjacent b1 a1) (adjacent a1 a2) (adjacent a2 a1) (adjacent b1 c1) (adjacent c1 b1)
    (adjacent c1 c2) (adjacent c2 c1) (adjacent e1 e2) (adjacent e2 e1) (adjacent a2 a3) (adjacent a3 a2)
    (adjacent c2 d2) (adjacent d2 c2) (adjacent c2 c3) (adjacent c3 c2) (adjacent d2 e2) (adjacent e2 d2)
    (adjacent a3 b3) (adjacent b3 a3) (adjacent a3 a4) (adjacent a4 a3) (adjacent b3 c3) (adjacent c3 b3)
    (adjacent c3 c4) (adjacent c4 c3) (adjacent a4 a5) (adjacent a5 a4) (adjacent c4 d4) (adjacent d4 c4)
    (adjacent c4 c5) (adjacent c5 c4) (adjacent d4 e4) (adjacent e4 d4) (adjacent d4 d5) (adjacent d5 d4)
    (adjacent e4 e5) (adjacent e5 e4) (adjacent a5 b5) (adjacent b5 a5) (adjacent b5 c5) (adjacent c5 b5)
    (adjacent c5 d5) (adjacent d5 c5) (adjacent d5 e5) (adjacent e5 d5))

  (:goal (at a1))

  (:utility
    (= (carrying crown) 20) (= (carrying ruby) 9) (= (carrying coins) 4) (= (slain rat) 3)
    (= (wounded) -8))

  (:bound 26)
  (:metric minimize (total-cost)))
