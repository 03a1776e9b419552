; A long traverse through a canyon, with twenty things worth doing and charge for only a few.
(define (problem canyon)
  (:domain rover)
  (:objects
    lander dunes ridge mesa arch gully delta spring scree cave ledge basin - site)

  (:init
    (= (total-cost) 0)
    (at lander) (drill-empty)
    (sees-orbiter lander) (sees-orbiter mesa) (sees-orbiter delta) (sees-orbiter ledge)
    (scenic dunes) (scenic ridge) (scenic mesa) (scenic arch) (scenic gully) (scenic delta) (scenic spring)
    (scenic scree) (scenic cave) (scenic ledge) (scenic basin)
    (outcrop dunes) (outcrop ridge) (outcrop mesa) (outcrop gully) (outcrop delta) (outcrop spring) (outcrop scree)
    (outcrop cave) (outcrop basin)

    (track lander dunes) (track dunes lander) (= (effort lander dunes) 2) (= (effort dunes lander) 2)
    (track lander ridge) (track ridge lander) (= (effort lander ridge) 3) (= (effort ridge lander) 3)
    (track dunes gully) (track gully dunes) (= (effort dunes gully) 2) (= (effort gully dunes) 2)
    (track dunes mesa) (track mesa dunes) (= (effort dunes mesa) 4) (= (effort mesa dunes) 4)
    (track ridge mesa) (track mesa ridge) (= (effort ridge mesa) 2) (= (effort mesa ridge) 2)
    (track ridge arch) (track arch ridge) (= (effort ridge arch) 3) (= (effort arch ridge) 3)
    (track mesa delta) (track delta mesa) (= (effort mesa delta) 3) (= (effort delta mesa) 3)
    (track gully delta) (track delta gully) (= (effort gully delta) 3) (= (effort delta gully) 3)
    (track gully spring) (track spring gully) (= (effort gully spring) 4) (= (effort spring gully) 4)
    (track arch scree) (track scree arch) (= (effort arch scree) 2) (= (effort scree arch) 2)
    (track delta scree) (track scree delta) (= (effort delta scree) 3) (= (effort scree delta) 3)
    (track delta spring) (track spring delta) (= (effort delta spring) 2) (= (effort spring delta) 2)
    (track spring cave) (track cave spring) (= (effort spring cave) 3) (= (effort cave spring) 3)
    (track scree ledge) (track ledge scree) (= (effort scree ledge) 2) (= (effort ledge scree) 2)
    (track ledge basin) (track basin ledge) (= (effort ledge basin) 3) (= (effort basin ledge) 3)
    (track cave basin) (track basin cave) (= (effort cave basin) 2) (= (effort basin cave) 2)
    (track delta ledge) (track ledge delta) (= (effort delta ledge) 4) (= (effort ledge delta) 4))

  (:utility
    (= (picture-sent dunes) 2) (= (picture-sent ridge) 4) (= (picture-sent mesa) 5) (= (picture-sent arch) 8)
    (= (picture-sent gully) 3) (= (picture-sent delta) 4) (= (picture-sent spring) 6) (= (picture-sent scree) 2)
    (= (picture-sent cave) 7) (= (picture-sent ledge) 5) (= (picture-sent basin) 6)
    (= (analysis-sent dunes) 5) (= (analysis-sent ridge) 7) (= (analysis-sent mesa) 6) (= (analysis-sent gully) 9)
    (= (analysis-sent delta) 12) (= (analysis-sent spring) 15) (= (analysis-sent scree) 6)
    (= (analysis-sent cave) 17) (= (analysis-sent basin) 13))

  (:bound 36)
  (:metric minimize (total-cost)))
