// Package tgcsa stores a temporal graph, who was linked to whom from when to
// when, in one small file, and answers queries straight from that file.
//
// A [Contact] is an edge that is active from its start up to, but not
// including, its end. An index is a multiset of contacts: overlaps, duplicates
// and self-loops are all kept. Times are 64-bit ticks, and a [Clock] says what a
// tick means.
//
// [Create] and [Append] return a [Builder], which takes contacts in any order
// and of any number. [Open] maps a file and returns an [Index], on which every
// query takes a [Window]: an instant, a span of time, or all time. Package
// edgelist feeds a Builder from text and Parquet files.
//
// The default layout is the compressed suffix array of Brisaboa, Caro, Fariña
// and Rodríguez, "Using Compressed Suffix-Arrays for a Compact Representation
// of Temporal-Graphs".
package tgcsa
