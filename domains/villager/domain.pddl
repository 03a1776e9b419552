; A game character has a day to earn gold, stay fed, and buy what it fancies.
; Standard PDDL. The hours are a budget. Gold and hunger go both ways, but more gold and less
; hunger are never worse, so the search keeps them beside the state too.
(define (domain villager)
  (:requirements :typing :equality :negative-preconditions :numeric-fluents :preferences)
  (:types place ware)
  (:predicates (at ?p - place) (hiring ?p - place) (inn ?p - place) (sells ?p - place ?w - ware) (owns ?w - ware))
  (:functions (hours) (gold) (hunger) (wage ?p - place) (price ?w - ware))

  (:action walk
    :parameters (?from ?to - place)
    :precondition (and (at ?from) (not (= ?from ?to)) (>= (hours) 1) (<= (hunger) 9))
    :effect (and (not (at ?from)) (at ?to) (decrease (hours) 1) (increase (hunger) 1)))

  (:action work
    :parameters (?p - place)
    :precondition (and (at ?p) (hiring ?p) (>= (hours) 2) (<= (hunger) 6))
    :effect (and (increase (gold) (wage ?p)) (decrease (hours) 2) (increase (hunger) 3)))

  (:action eat
    :parameters (?p - place)
    :precondition (and (at ?p) (inn ?p) (>= (hours) 1) (>= (gold) 2))
    :effect (and (assign (hunger) 0) (decrease (gold) 2) (decrease (hours) 1)))

  (:action buy
    :parameters (?w - ware ?p - place)
    :precondition (and (at ?p) (sells ?p ?w) (not (owns ?w)) (>= (gold) (price ?w)))
    :effect (and (owns ?w) (decrease (gold) (price ?w)))))
