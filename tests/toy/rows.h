/* One more row for each table. With toy_dos.c and toy_container.c, that is all that they take. */
#define HR_MORE_SYSTEMS(X) X(TOY, toy, "Toy", "The tests' own computer", "toybox imd", 0)
#define MORE_CONTAINERS(X) X(toybox)
