; The first day after landing. The best rock is on the crater floor, where the radio does not reach.
;
;   lander --3-- dunes --4-- rim --5-- floor
;       \                   /
;        4---- ridge ------3
(define (problem crater)
  (:domain rover)
  (:objects
    lander dunes ridge rim floor - site)

  (:init
    (= (total-cost) 0)
    (at lander) (drill-empty)
    (sees-orbiter lander) (sees-orbiter rim)
    (scenic dunes) (scenic ridge) (scenic rim) (scenic floor)
    (outcrop dunes) (outcrop ridge) (outcrop floor)

    (track lander dunes) (track dunes lander) (= (effort lander dunes) 3) (= (effort dunes lander) 3)
    (track dunes rim) (track rim dunes) (= (effort dunes rim) 4) (= (effort rim dunes) 4)
    (track lander ridge) (track ridge lander) (= (effort lander ridge) 4) (= (effort ridge lander) 4)
    (track ridge rim) (track rim ridge) (= (effort ridge rim) 3) (= (effort rim ridge) 3)
    (track rim floor) (track floor rim) (= (effort rim floor) 5) (= (effort floor rim) 5))

  (:utility
    (= (picture-sent dunes) 2) (= (picture-sent ridge) 4) (= (picture-sent rim) 5) (= (picture-sent floor) 3)
    (= (analysis-sent dunes) 5) (= (analysis-sent ridge) 6) (= (analysis-sent floor) 14))

  (:bound 32)
  (:metric minimize (total-cost)))
