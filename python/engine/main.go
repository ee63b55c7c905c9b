// Command engine is the C library behind the Python package. It is built with
// -buildmode=c-shared, and only src/tgcsa/_engine.py calls it.
//
// A call is a list of words and some arrays. Its reply is JSON, and for a table
// also parts: the buffers of its columns, in Arrow's layout. A call that may be
// long runs on a goroutine while Python waits in short turns, so that Ctrl-C is
// heard. Go never calls Python, and Python never holds Go's memory, so neither a
// fork nor the interpreter's exit can leave one waiting for the other.
//
// A single edge, out or in takes less time than that framing, so quick.go gives
// those a binary way in.
package main

/*
#include <stdint.h>
typedef struct { void *data; int64_t size; } tgcsa_array;
*/
import "C"

import (
	_ "time/tzdata" // for machines without zone files
	"unsafe"

	"github.com/tgcsa/tgcsa/internal/store/container"
)

func main() {}

func init() {
	// Checking on first touch needs Go's handler of memory faults, which Python's
	// faulthandler module replaces, and removes when it is disabled.
	container.CheckWhole = true
}

func bytesAt(data unsafe.Pointer, size C.int64_t) []byte { return unsafe.Slice((*byte)(data), size) }

// tgcsa_start begins a call under a number of the caller's choice. The arrays must
// live until it ends. If the call is over at once, has no parts and its reply fits
// the room, this returns the reply's size and the call has ended. Otherwise it
// returns -1, and tgcsa_end must follow.
//
//export tgcsa_start
func tgcsa_start(id C.int64_t, words *C.char, size C.int64_t, arrays *C.tgcsa_array, count C.int64_t, room unsafe.Pointer, roomSize C.int64_t) C.int64_t {
	c := newCall(string(bytesAt(unsafe.Pointer(words), size)))
	for _, array := range unsafe.Slice(arrays, count) {
		c.arrays = append(c.arrays, bytesAt(array.data, array.size))
	}
	over := c.start()
	if over && len(c.parts) == 0 && len(c.reply) <= int(roomSize) {
		return C.int64_t(copy(bytesAt(room, roomSize), c.reply))
	}
	calls.Store(int64(id), c)
	return -1
}

// tgcsa_ask answers a quickQuestion at once, or declines it. Its sizes are C ints,
// which ctypes passes fastest.
//
//export tgcsa_ask
func tgcsa_ask(question unsafe.Pointer, words *C.char, size C.int, room unsafe.Pointer, roomSize C.int) C.int {
	if size < 0 {
		return declined
	}
	return C.int((*quickQuestion)(question).answer(unsafe.String((*byte)(unsafe.Pointer(words)), size), bytesAt(room, C.int64_t(roomSize))))
}

// tgcsa_feed gives a call more of its input, or with a size of 0 ends the input. It
// waits a moment, and returns how many bytes were taken, or -1 if no more are wanted.
//
//export tgcsa_feed
func tgcsa_feed(id C.int64_t, data unsafe.Pointer, size C.int64_t) C.int64_t {
	return C.int64_t(callOf(int64(id)).feed(bytesAt(data, size)))
}

// tgcsa_wait waits a moment, and returns the size of the reply, or -1 if the call is still running.
//
//export tgcsa_wait
func tgcsa_wait(id C.int64_t) C.int64_t {
	c := callOf(int64(id))
	if !c.wait() {
		return -1
	}
	return C.int64_t(len(c.reply))
}

// tgcsa_take copies out a part of a call that is over, or its reply for part -1.
//
//export tgcsa_take
func tgcsa_take(id, part C.int64_t, room unsafe.Pointer, size C.int64_t) {
	c := callOf(int64(id))
	if part < 0 {
		copy(bytesAt(room, size), c.reply)
		return
	}
	copy(bytesAt(room, size), c.parts[part])
	c.parts[part] = nil
}

// tgcsa_end stops a call and forgets it. An unknown number is ignored.
//
//export tgcsa_end
func tgcsa_end(id C.int64_t) {
	c, found := calls.LoadAndDelete(int64(id))
	if found {
		c.(*call).stop()
	}
}
