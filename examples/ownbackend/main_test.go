package main

func Example() {
	main()
	// Output:
	// the backend passes the conformance suite
	// optimal 3 map[a:out b:in c:out]
}
