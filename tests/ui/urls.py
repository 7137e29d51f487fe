"""A form with one control of each kind, beside the product's own pages."""

from django import forms
from django.shortcuts import redirect
from django.urls import path

from apps.support.ui.forms import DecimalField
from apps.support.ui.keeping import kept_values
from apps.support.ui.pages import form_page
from config.urls import urlpatterns as product

saved = []


class SampleForm(forms.Form):
    amount = DecimalField(unit="kL")
    note = forms.CharField(required=False, widget=forms.Textarea)
    fuel = forms.ChoiceField(choices=[("gas", "Gas"), ("oil", "Oil")], initial="gas")
    metered = forms.BooleanField(required=False, initial=True)
    secret = forms.CharField(required=False, widget=forms.PasswordInput)
    revision = forms.CharField(widget=forms.HiddenInput)


def sample(request, name):
    form = SampleForm(request.POST or None, initial={"revision": f"r{len(saved)}"})
    if form.is_valid():
        saved.append(form.cleaned_data)
        return redirect("/")
    response = form_page(request, form, title=name)
    response.kept = kept_values(request)
    return response


urlpatterns = [*product, path("sample/<name>/", sample)]
