package notices

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unicode"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// listedPerTopic keeps the message for a large batch short enough to read.
const listedPerTopic = 25

var typeNames = map[models.ContractType]string{
	models.Capitation: "капітація", models.Reimbursement: "реімбурсація", models.GBCBP: "глобальний бюджет",
}

// letter is all that one address is owed.
type letter struct {
	address string
	items   []item
}

type item struct {
	*store.News
	topic  *topic
	forNHS bool
}

func (l letter) events() models.IDs {
	ids := make(models.IDs, len(l.items))
	for i, item := range l.items {
		ids[i] = item.EventID
	}
	return ids
}

// message is plain text, in which nobody's name can be markup. It has no reasons, which are
// free text, and no EDRPOU, which for a sole trader is their tax number.
type message struct {
	// id is the same on every attempt, so that a mailbox can drop a repeat.
	id                string
	to, subject, body string
}

func (l letter) compose(publicURL string) message {
	var body strings.Builder
	sections, records := l.sections(), 0
	for _, items := range sections {
		records += len(items)
		fmt.Fprintf(&body, "%s\n\n", heading(items))
		for _, item := range items[:min(len(items), listedPerTopic)] {
			fmt.Fprintf(&body, "%s\n%s%s\n\n", item.describe(), publicURL, item.page())
		}
		if more := len(items) - listedPerTopic; more > 0 {
			fmt.Fprintf(&body, "І ще %d:\n%s%s/\n\n", more, publicURL, items[0].site())
		}
	}
	body.WriteString("Цей лист надіслано автоматично, відповідати на нього не потрібно.\n")

	subject := heading(sections[0])
	if records == 1 {
		subject += " — " + oneLine(l.items[0].ProviderName)
	} else if len(sections) > 1 {
		subject = fmt.Sprintf("Зміни в заявках і договорах (%d)", records)
	}
	id := sha256.Sum256(fmt.Append(nil, l.address, l.events()))
	return message{id: fmt.Sprintf("%x", id[:16]), to: l.address, subject: subject, body: body.String()}
}

// sections groups the items by topic, each record once.
func (l letter) sections() (sections [][]item) {
	type entry struct {
		topic  *topic
		record uuid.UUID
	}
	place, seen := map[*topic]int{}, map[entry]bool{}
	for _, item := range l.items {
		if _, begun := place[item.topic]; !begun {
			place[item.topic], sections = len(sections), append(sections, nil)
		}
		if key := (entry{item.topic, item.RecordID}); !seen[key] {
			seen[key], sections[place[item.topic]] = true, append(sections[place[item.topic]], item)
		}
	}
	return sections
}

func heading(items []item) string {
	if len(items) == 1 {
		return items[0].topic.heading
	}
	return fmt.Sprintf("%s (%d)", items[0].topic.heading, len(items))
}

func (i item) describe() string {
	parts := []string{oneLine(i.ProviderName), typeNames[i.Type]}
	if i.ContractNumber != "" {
		parts = append(parts, "№ "+oneLine(i.ContractNumber))
	}
	if i.topic == contractEnding {
		parts = append(parts, "останній день — "+i.EndDate.Format("02.01.2006"))
	}
	return "• " + strings.Join(parts, ", ")
}

func (i item) site() string {
	if i.forNHS {
		return "/console"
	}
	return "/cabinet"
}

func (i item) page() string {
	switch {
	case i.ContractID != uuid.Nil:
		return i.site() + "/contracts/" + i.ContractID.String()
	case i.EntityType == models.EventOfContract:
		return i.site() + "/contracts/" + i.RecordID.String()
	default:
		return i.site() + "/requests/" + i.RecordID.String()
	}
}

// oneLine keeps the registry's text from starting a header, or a line that could pass for ours.
func oneLine(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	const longest = 200
	if line := []rune(strings.Join(words, " ")); len(line) > longest {
		return string(line[:longest]) + "…"
	}
	return strings.Join(words, " ")
}
