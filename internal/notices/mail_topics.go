package notices

import (
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// topic is a kind of news: its words, and who hears it.
type topic struct {
	heading  string
	provider bool
	// nhs are tried in turn, until one names somebody who is still there.
	nhs []official
	// move says that the reader must act, which the person who brought that about knows already.
	move bool
}

type official int

const (
	theAssignee official = iota
	theSigner
	everyOfficial
)

var (
	requestTopics = map[models.RequestStatus]*topic{
		models.RequestNew:            {heading: "Ваша черга: нова заявка чекає на відповідального", move: true, nhs: []official{everyOfficial}},
		models.RequestInProcess:      {heading: "Ваша черга: розгляньте заявку", move: true, nhs: []official{theAssignee, everyOfficial}},
		models.RequestApproved:       {heading: "Ваша черга: прийміть умови НСЗУ", move: true, provider: true},
		models.RequestPendingNHSSign: {heading: "Ваша черга: підпишіть договір від НСЗУ", move: true, nhs: []official{theSigner, theAssignee, everyOfficial}},
		models.RequestNHSSigned:      {heading: "Ваша черга: підпишіть договір", move: true, provider: true},
		models.RequestSigned:         {heading: "Договір укладено", provider: true, nhs: []official{theSigner}},
		models.RequestDeclined:       {heading: "Заявку відхилено", provider: true},
		models.RequestTerminated:     {heading: "Заявку припинено", provider: true, nhs: []official{theAssignee}},
	}
	contractSuspended  = &topic{heading: "Дію договору призупинено", provider: true, nhs: []official{theSigner}}
	contractTerminated = &topic{heading: "Договір припинено", provider: true, nhs: []official{theSigner}}
	contractEnding     = &topic{heading: "Строк дії договору скоро спливає", provider: true, nhs: []official{theSigner}}
)

// topicOf is nil for an event that is no news, or has been overtaken by a later one.
func topicOf(news store.News) *topic {
	switch {
	case news.Gone:
		return nil
	case news.EntityType == models.EventOfRequest:
		// A superseded request is news only as the one that replaced it.
		if news.Entered != news.Status || news.StatusReason == models.ReasonSuperseded {
			return nil
		}
		return requestTopics[models.RequestStatus(news.Status)]
	case news.EndDate.Before(models.DayOf(news.ArrivedAt)):
		// It was imported after its end, and expiry merely caught up with it.
		return nil
	case news.Status == string(models.ContractTerminated):
		// An amended contract goes on under its number.
		if news.Entered == news.Status && news.StatusReason != models.ReasonAmended {
			return contractTerminated
		}
	case news.Suspension && news.IsSuspended:
		return contractSuspended
	case news.EventType == models.EventReminder && news.RemindedEnd == news.EndDate:
		return contractEnding
	}
	return nil
}
