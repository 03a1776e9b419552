; A rover with two budgets: its battery, and the storage that its pictures fill.
; Standard PDDL. Both fluents only run down, so the search treats each as a budget.
(define (domain scout)
  (:requirements :typing :negative-preconditions :numeric-fluents :preferences)
  (:types site)
  (:predicates (at ?s - site) (track ?from ?to - site) (imaged ?s - site))
  (:functions
    (battery)                        ; watt-hours
    (storage)                        ; megabytes
    (drain ?from ?to - site)
    (size ?s - site))

  (:action drive
    :parameters (?from ?to - site)
    :precondition (and (at ?from) (track ?from ?to) (>= (battery) (drain ?from ?to)))
    :effect (and (not (at ?from)) (at ?to) (decrease (battery) (drain ?from ?to))))

  (:action image
    :parameters (?s - site)
    :precondition (and (at ?s) (not (imaged ?s)) (>= (battery) 2) (>= (storage) (size ?s)))
    :effect (and (imaged ?s) (decrease (battery) 2) (decrease (storage) (size ?s)))))
