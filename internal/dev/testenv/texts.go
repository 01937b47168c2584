package testenv

// Texts gives every text of at most length pieces, the empty one too.
// A property that is tried on all of them cannot pass by luck.
func Texts(length int, pieces ...string) []string {
	texts := []string{""}
	longest := texts
	for range length {
		var longer []string
		for _, text := range longest {
			for _, piece := range pieces {
				longer = append(longer, text+piece)
			}
		}
		texts = append(texts, longer...)
		longest = longer
	}
	return texts
}
