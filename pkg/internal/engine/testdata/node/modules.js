// The modules for webassembly.cases.js and webassembly_test.go. Each is what wat2wasm makes of the text above it.
var modules = {
  // (import "env" "twice" (func $twice (param i64) (result i64)))
  // (import "env" "pair" (func $pair (result i32 f64)))
  // (global (export "count") (mut i32) (i32.const 5))
  // (global (export "pi") f32 (f32.const 3.14))
  // (func (export "add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))
  // (func (export "divide") (param i32 i32) (result i32) (i32.div_s (local.get 0) (local.get 1)))
  // (func (export "big") (param i64) (result i64) (call $twice (local.get 0)))
  // (func (export "pair") (result i32 f64) (call $pair))
  // (func (export "lane") (result i32) (i32x4.extract_lane 2 (i32x4.add (v128.const i32x4 3 3 3 3) (i32x4.splat (global.get 0)))))
  // (func (export "sum") (param i32) (result f64) (local f64)
  //   (loop (local.set 1 (f64.add (local.get 1) (f64.convert_i32_s (local.get 0))))
  //     (br_if 0 (local.tee 0 (i32.sub (local.get 0) (i32.const 1))))) (local.get 1))
  // (func $deep (export "deep") (result i32) (i32.add (call $deep) (i32.const 1)))
  numbers: Buffer.from("AGFzbQEAAAABGgVgAX4BfmAAAn98YAJ/fwF/YAABf2ABfwF8AhgCA2VudgV0d2ljZQAAA2VudgRwYWlyAAEDCAcCAgABAwQDBg4CfwFBBQt9AEPD9UhACwc+CQVjb3VudAMAAnBpAwEDYWRkAAIGZGl2aWRlAAMDYmlnAAQEcGFpcgAFBGxhbmUABgNzdW0ABwRkZWVwAAgKXwcHACAAIAFqCwcAIAAgAW0LBgAgABAACwQAEAELHgD9DAMAAAADAAAAAwAAAAMAAAAjAP0R/a4B/RsCCxoBAXwDQCABIAC3oCEBIABBAWsiAA0ACyABCwcAEAhBAWoL", "base64"),
  // (import "env" "back" (func $back (param i32) (result i32)))
  // (memory (export "memory") 1 4) (data (i32.const 8) "hi")
  // (func (export "load") (param i32) (result i32) (i32.load8_u (local.get 0)))
  // (func (export "grow") (result i32) (memory.grow (i32.const 1)))
  // (func (export "nest") (param i32) (result i32) (i32.add (call $back (local.get 0)) (i32.load8_u (i32.const 0))))
  memory: Buffer.from("AGFzbQEAAAABCgJgAX8Bf2AAAX8CDAEDZW52BGJhY2sAAAMEAwABAAUEAQEBBAcfBAZtZW1vcnkCAARsb2FkAAEEZ3JvdwACBG5lc3QAAwodAwcAIAAtAAALBgBBAUAACwwAIAAQAEEALQAAagsLCAEAQQgLAmhp", "base64"),
  // (import "env" "log" (func $log (param i32) (result i32)))
  // (import "env" "memory" (memory 1)) (import "env" "table" (table 3 funcref)) (import "env" "base" (global i32)) (import "env" "top" (global (mut i32)))
  // (table $things (export "things") 1 externref) (export "memory" (memory 0))
  // (elem (i32.const 0) $half $log) (start $begin)
  // (func $begin (i32.store8 (global.get 0) (i32.const 7)) (global.set 1 (i32.const 9)))
  // (func $half (param f64) (result f64) (f64.mul (local.get 0) (f64.const 0.5)))
  // (func (export "through") (param i32 i32) (result i32) (call_indirect 0 (param i32) (result i32) (local.get 1) (local.get 0)))
  // (func (export "keep") (param externref) (table.set $things (i32.const 0) (local.get 0)))
  linked: Buffer.from("AGFzbQEAAAABGAVgAX8Bf2AAAGABfAF8YAJ/fwF/YAFvAAI+BQNlbnYDbG9nAAADZW52Bm1lbW9yeQIAAQNlbnYFdGFibGUBcAADA2VudgRiYXNlA38AA2VudgN0b3ADfwEDBQQBAgMEBAQBbwABByQEBnRoaW5ncwEBBm1lbW9yeQIAB3Rocm91Z2gAAwRrZWVwAAQIAQEJCAEAQQALAgIACjEEDQAjAEEHOgAAQQkkAQsOACAARAAAAAAAAOA/ogsJACABIAARAAALCABBACAAJgEL", "base64"),
  // (memory 0)
  // (func (export "spin") (loop (br 0)))
  // (func $branch (export "branch") (param i32) (if (local.get 0) (then (call $branch (i32.sub (local.get 0) (i32.const 1))) (call $branch (i32.sub (local.get 0) (i32.const 1))))))
  // (func (export "swell") (loop (drop (memory.grow (i32.const 16))) (br 0)))
  endless: Buffer.from("AGFzbQEAAAABCAJgAABgAX8AAwQDAAEABQMBAAAHGQMEc3BpbgAABmJyYW5jaAABBXN3ZWxsAAIKLAMHAANADAALCxUAIAAEQCAAQQFrEAEgAEEBaxABCwsMAANAQRBAABoMAAsL", "base64"),
};
