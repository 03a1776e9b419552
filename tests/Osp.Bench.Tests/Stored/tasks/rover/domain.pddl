; A planetary rover has one charge of its battery and more science in view than it can do.
; A picture or a sample is worth nothing until its result has been radioed home.
;
; Typed STRIPS with action costs. A cost is battery charge, in watt-hours.
(define (domain rover)
  (:requirements :strips :typing :action-costs)
  (:types site)

  (:predicates
    ; The map.
    (track ?from ?to - site)
    (scenic ?s - site)               ; there is something to photograph
    (outcrop ?s - site)              ; there is rock to drill
    (sees-orbiter ?s - site)         ; the radio works here
    ; The rover.
    (at ?s - site)
    (drill-empty)
    (holding-core ?s - site)
    (picture-stored ?s - site)
    (analysis-stored ?s - site)
    ; What has reached Earth.
    (picture-sent ?s - site)
    (analysis-sent ?s - site))

  (:functions
    (effort ?from ?to - site) - number
    (total-cost) - number)

  (:action drive
    :parameters (?from ?to - site)
    :precondition (and (at ?from) (track ?from ?to))
    :effect (and (not (at ?from)) (at ?to)
                 (increase (total-cost) (effort ?from ?to))))

  (:action photograph
    :parameters (?s - site)
    :precondition (and (at ?s) (scenic ?s))
    :effect (and (picture-stored ?s)
                 (increase (total-cost) 1)))

  ; The drill holds one core, so a core must be analysed before the next is taken.
  (:action drill
    :parameters (?s - site)
    :precondition (and (at ?s) (outcrop ?s) (drill-empty))
    :effect (and (not (drill-empty)) (holding-core ?s)
                 (increase (total-cost) 3)))

  (:action analyse
    :parameters (?s - site)
    :precondition (holding-core ?s)
    :effect (and (not (holding-core ?s)) (drill-empty) (analysis-stored ?s)
                 (increase (total-cost) 2)))

  (:action send-picture
    :parameters (?s ?here - site)
    :precondition (and (picture-stored ?s) (at ?here) (sees-orbiter ?here))
    :effect (and (not (picture-stored ?s)) (picture-sent ?s)
                 (increase (total-cost) 2)))

  (:action send-analysis
    :parameters (?s ?here - site)
    :precondition (and (analysis-stored ?s) (at ?here) (sees-orbiter ?here))
    :effect (and (not (analysis-stored ?s)) (analysis-sent ?s)
                 (increase (total-cost) 1))))
