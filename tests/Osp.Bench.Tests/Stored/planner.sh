#!/bin/sh
case "$1" in
  idle) echo '{"status":"timeout","utility":0,"cost":0,"upperBound":1000,"plan":[]}'; exit 2 ;;
  sweep) echo 'Expanded 42'; exit 13 ;;
  *) echo 'error: no licence' >&2; exit 70 ;;
esac
