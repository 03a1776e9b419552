; Conditional effects: at a stop, all who wait there get on, and all who are bound for it get off.
(define (domain shuttle)
  (:requirements :typing :conditional-effects :negative-preconditions)
  (:types stop person)
  (:predicates (at ?s - stop) (waits ?p - person ?s - stop) (bound-for ?p - person ?s - stop) (aboard ?p - person) (arrived ?p - person))
  (:action call-at
    :parameters (?from ?to - stop)
    :precondition (at ?from)
    :effect (and (not (at ?from)) (at ?to)
      (forall (?p - person)
        (and (when (and (waits ?p ?to) (not (arrived ?p))) (aboard ?p))
             (when (and (bound-for ?p ?to) (aboard ?p)) (and (not (aboard ?p)) (arrived ?p))))))))
